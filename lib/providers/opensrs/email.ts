import { oneLine } from "@/lib/shared/text/strings";
import type { EmailSupport } from "../types";

export const email: EmailSupport = {
  // OpenSRS does not document its sender, and resellers can set their own.
  senders: ["opensrs.com", "opensrs.net", "tucows.com"],
  isEventSubject: (subject) => /event\s+notification\s*:\s*\w+\s*:\s*\w+/i.test(subject),
  compose: ({ type, externalId, payload }) => ({
    subject: oneLine(`Event notification: ${type.replace(".", ": ")}: ${externalId ?? ""}`, 500),
    body: JSON.stringify(payload),
  }),
};
