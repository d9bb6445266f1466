import { z } from "zod";
import { toDomainName } from "@/lib/infra/text/domain-names";
import { oneLine } from "@/lib/shared/text/strings";

const MAX_RECIPIENTS = 50;
const ADDRESS = /^([\w.!#$%&'*+/=?^`{|}~-]{1,64})@(.+)$/;

/** One address with its domain in stored form, or undefined where it is none. */
export function toAddress(text: string): string | undefined {
  const [, local, host] = ADDRESS.exec(text.trim().replace(/^mailto:/i, "")) ?? [];
  const domain = host?.toLowerCase() === "localhost" ? "localhost" : toDomainName(host);
  return local && domain ? `${local}@${domain}` : undefined;
}

/** The addresses in pasted text, whatever separates them, without the names that mail programs put before them. */
function splitAddresses(text: string): string[] {
  return text
    .replace(/"[^"]*"/g, "")
    .split(/[,;\n]/)
    .flatMap((part) => {
      const words = part.split(/[\s<>]+/).filter(Boolean);
      return part.includes("<") && part.includes("@") ? words.filter((word) => word.includes("@")) : words;
    });
}

const pasted = z.string().max(10_000, "Must be at most 10,000 characters.");

export const recipients = z
  .union(
    [pasted, z.array(pasted).max(1000, `At most ${MAX_RECIPIENTS} recipients.`)],
    "Enter at least one email address.",
  )
  .transform((value, context) => {
    const found = new Map<string, string>();
    for (const text of [value].flat().flatMap(splitAddresses)) {
      const address = toAddress(text);
      if (!address) {
        context.addIssue(`“${oneLine(text, 80)}” is not an email address.`);
        return z.NEVER;
      }
      if (!found.has(address.toLowerCase())) found.set(address.toLowerCase(), address);
    }
    if (found.size === 0) context.addIssue("Enter at least one email address.");
    if (found.size > MAX_RECIPIENTS) context.addIssue(`At most ${MAX_RECIPIENTS} recipients.`);
    return [...found.values()];
  });

/** The address in `herald@example.com` or `Herald <herald@example.com>`. */
export function senderAddress(from: string): string | undefined {
  return toAddress(/<([^<>]*)>\s*$/.exec(from)?.[1] ?? from);
}
