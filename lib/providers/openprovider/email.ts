import type { EmailSupport } from "../types";

/** Openprovider mails no events. It does mail the reseller when it gives up on a webhook; only that subject is documented. */
export const email: EmailSupport = {
  purpose:
    "Openprovider sends you an email when it gives up on a webhook, and never sends that event again. With a mailbox, Herald sees the email, alerts you and syncs the domains to catch up.",
  // The sender is not documented.
  senders: ["openprovider.com", "openprovider.nl", "openprovider.eu"],
  failureSubject: /\[\s{0,9}openprovider\s{0,9}\]\s{0,9}failed\s{1,9}webhooks?/i,
};
