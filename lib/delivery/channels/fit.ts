import type { MessageFormat, Notice, SizeLimit } from "./types";
import { wordingOf, type Wording } from "./wording";

/** The longest that one text may be. A shorter one is tried only if too little fits with the one before. */
const LINE_LENGTHS = [1000, 300, 100];
const SHORTEST_LINE = 40;
/** The domain, its customer and the four rows about a problem. */
const MIN_DETAILS = 6;
/** As many fields as Discord takes. */
const MAX_DETAILS = 25;

export function sizeOf(message: string, unit: SizeLimit["unit"]): number {
  return unit === "bytes" ? Buffer.byteLength(message) : message.length;
}

/** Keeps the first `count` events of a list, or details of a single event, and says that there are more. */
function keepFirst(wording: Wording, count: number, events: number): Wording {
  if (wording.items.length > 0) {
    const rest = count < events ? `And ${(events - count).toLocaleString("en")} more in Herald.` : undefined;
    return { ...wording, items: wording.items.slice(0, count), rest };
  }
  const rest = count < wording.details.length ? "More details are in Herald." : undefined;
  return { ...wording, details: wording.details.slice(0, count), rest };
}

/** As much of a notice as fits one message. The most severe events come first, so they are the last to be left out. */
export function fitWording(notice: Notice, { limits: { size }, clean, render }: MessageFormat): Wording {
  const fits = (wording: Wording): boolean => sizeOf(render(wording), size.unit) <= size.max;
  const withLines = (maxLine: number): { least: number; most: number; keep: (count: number) => Wording } => {
    // The one extra detail shows that some are left out.
    const full = wordingOf(notice, { clean, maxLine, maxItems: size.items, maxDetails: MAX_DETAILS + 1 });
    const most = full.items.length || Math.min(full.details.length, MAX_DETAILS);
    const least = full.items.length > 0 ? 1 : Math.min(most, MIN_DETAILS);
    return { least, most, keep: (count) => keepFirst(full, count, notice.events.length) };
  };
  for (const maxLine of LINE_LENGTHS) {
    const { least, most, keep } = withLines(maxLine);
    if (fits(keep(most))) return keep(most);
    if (!fits(keep(least))) continue;
    let [fitting, tooMany] = [least, most];
    while (tooMany - fitting > 1) {
      const middle = Math.floor((fitting + tooMany) / 2);
      if (fits(keep(middle))) fitting = middle;
      else tooMany = middle;
    }
    return keep(fitting);
  }
  const { least, keep } = withLines(SHORTEST_LINE);
  return keep(least);
}
