import { joinParts, type Wording } from "./wording";

/** A message for a service that shows text with no markup. */
export function plainText({ title, byline, note, details, items, rest, url }: Wording): string {
  const blocks = [
    [title, joinParts(byline, note), ...details.map(({ label, value }) => `${label}: ${value}`)],
    ...items.map((item) => [item.title, item.byline, item.advice, item.url]),
    [rest, url],
  ];
  return blocks.map((lines) => lines.filter(Boolean).join("\n")).join("\n\n");
}
