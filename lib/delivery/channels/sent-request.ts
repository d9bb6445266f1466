import { z } from "zod";
import { storable } from "@/lib/shared/text/strings";

export const HIDDEN = "[hidden]";
const BODY_KEPT = 16_000;
/** Any other header is the user's own or a signature, so its value is hidden. */
const SHOWN_HEADER = /^(content-type|webhook-(id|timestamp)|herald-(replay|delivery)|title|priority|tags|click)$/;

export const sentRequestSchema = z.object({
  method: z.string().describe("`POST`, or `SMTP` for an email."),
  url: z.string().describe("Without its path and query, which can hold a token."),
  headers: z.record(z.string(), z.string()).describe("The values of custom headers and signatures are hidden."),
  body: z.string().describe("The first 16,000 characters. For an email, its text part."),
  note: z.string().optional().describe("How `body` differs from what was sent."),
});
export type SentRequest = z.output<typeof sentRequestSchema>;

export function keptBody(body: string, note?: string): Pick<SentRequest, "body" | "note"> {
  const cut = body.length > BODY_KEPT && `Only the first ${BODY_KEPT.toLocaleString("en")} characters are kept.`;
  return { body: storable(body.slice(0, BODY_KEPT)), note: [note, cut].filter(Boolean).join(" ") || undefined };
}

/** What the delivery log keeps of an HTTP request. Header names are in lower case. */
export function maskedRequest(url: string, headers: Record<string, string>, body: string): SentRequest {
  const { origin, pathname, search } = new URL(url);
  const masked = Object.entries(headers).map(
    ([name, value]) => [name, SHOWN_HEADER.test(name) ? value : HIDDEN] as const,
  );
  return {
    method: "POST",
    url: `${origin}/${pathname + search === "/" ? "" : HIDDEN}`,
    headers: Object.fromEntries(masked),
    ...keptBody(body),
  };
}
