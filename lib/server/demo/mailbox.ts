import { payloadsOf } from "@/lib/server/sandbox/opensrs/events";
import { mailFor } from "@/lib/server/sandbox/opensrs/mail";
import { applyHappening } from "@/lib/server/sandbox/portfolio";
import { dayFromNow, nameserversAt, seedEvent } from "@/lib/server/sandbox/story";
import { DAY, MINUTE } from "@/lib/shared/text/dates";
import { until, untilMessagesRead, type Call } from "./client";
import type { Sandbox } from "./accounts";

const DOMAIN = "postbox-stationers.example";

/** Makes OpenSRS email a new domain's first events. It queues the last of them too, which must stay one event. */
export async function sendEventMail({ accounts: { opensrs }, imap }: Sandbox): Promise<void> {
  const events = [
    seedEvent("opensrs", DOMAIN, "registered", (40 * MINUTE) / DAY, { expiresOn: dayFromNow(365) }),
    seedEvent("opensrs", DOMAIN, "routine", (30 * MINUTE) / DAY),
    seedEvent("opensrs", DOMAIN, "nameservers_changed", (20 * MINUTE) / DAY, {
      nameservers: nameserversAt("host-1.example"),
    }),
  ];
  let last: unknown;
  for (const one of events) {
    applyHappening(opensrs.standIn.portfolio, one.happening, one);
    for (const payload of payloadsOf(one.happening, one)) {
      imap.deliver(await mailFor(payload), one.at);
      last = payload;
    }
  }
  await opensrs.standIn.emit(last);
}

/** Gives the OpenSRS connection its mailbox, and waits until the mail there has been read. */
export async function connectMailbox(call: Call, sandbox: Sandbox): Promise<void> {
  const params = { id: sandbox.accounts.opensrs.connectionId };
  await call("PUT /api/v1/connections/{id}/mailbox", { params, body: sandbox.imap.config });
  await until("the mailbox to be read", async () => {
    const { mailbox } = await call("GET /api/v1/connections/{id}/mailbox", { params });
    if (mailbox?.lastError) throw new Error(mailbox.lastError);
    return mailbox?.status === "healthy";
  });
  await untilMessagesRead(call);
}
