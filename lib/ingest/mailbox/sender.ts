import type { Verdict } from "@/lib/providers/types";
import { oneLine } from "@/lib/shared/text/strings";
import type { MailSender } from "@/lib/ingest/pipeline/read-mail";

function matches(address: string, sender: string): boolean {
  if (sender.includes("@")) return address === sender;
  const domain = address.slice(address.lastIndexOf("@") + 1);
  return domain === sender || domain.endsWith(`.${sender}`);
}

/** Event mail is unsigned, so its sender is all there is to check. For a forward that is whoever forwarded it. */
export function verifyMailSender({ from, forged }: MailSender, senders: readonly string[]): Verdict {
  if (!from) return { ok: false, reason: "The email does not name exactly one sender." };
  const name = oneLine(from, 254);
  if (forged)
    return { ok: false, reason: `Your mail server found that this email is not really from ${name} (DMARC failed).` };
  if (senders.some((sender) => matches(from, sender))) return { ok: true, note: `Email from ${name}, not signed` };
  return {
    ok: false,
    reason: `${name} is not an accepted sender. If it should be, add it to the mailbox's senders and verify again.`,
  };
}
