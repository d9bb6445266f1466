import { toUnicodeName } from "@/lib/infra/text/domain-names";

/** Finds the pieces between the stars from left to right. A regular expression could backtrack for a very long time. */
function fits(text: string, pattern: string): boolean {
  const [first = "", ...rest] = pattern.split("*");
  const last = rest.pop();
  if (last === undefined) return text === first;
  let from = text.startsWith(first) ? first.length : -1;
  for (const piece of rest) {
    const at = from < 0 ? -1 : text.indexOf(piece, from);
    from = at < 0 ? -1 : at + piece.length;
  }
  return from >= 0 && text.length - last.length >= from && text.endsWith(last);
}

/** Whether a domain, in either spelling, fits a pattern in which `*` stands for anything. */
export function matchesPattern(name: string, pattern: string): boolean {
  const written = pattern.trim().toLowerCase().normalize("NFC").replace(/\.$/, "");
  return fits(name, written) || fits(toUnicodeName(name), written);
}
