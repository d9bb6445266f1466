import { oneLine } from "@/lib/shared/text/strings";
import type { EmailSupport } from "../types";

export const email: EmailSupport = {
  purpose:
    "OpenSRS can send each event by email. A mailbox helps when another program reads the queue, and brings in the events of old emails. An event that also arrives another way is stored once.",
  // OpenSRS does not document its sender, and resellers can set their own.
  senders: ["opensrs.com", "opensrs.net", "tucows.com"],
  isEventSubject: (subject) => /event\s+notification\s*:\s*\w+\s*:\s*\w+/i.test(subject),
  compose: ({ type, externalId, payload }) => ({
    subject: oneLine(`Event notification: ${type.replace(".", ": ")}: ${externalId ?? ""}`, 500),
    body: JSON.stringify(payload),
  }),
};
