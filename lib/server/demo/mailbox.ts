import { payloadsOf } from "@/lib/server/sandbox/opensrs/events";
import { mailFor } from "@/lib/server/sandbox/opensrs/mail";
import { applyHappening } from "@/lib/server/sandbox/portfolio";
import { dayFromNow, nameserversAt, scene } from "@/lib/server/sandbox/story";
import { DAY, MINUTE } from "@/lib/shared/text/dates";
import { until, untilMessagesRead, type Call } from "./client";
import type { Stage } from "./accounts";

const DOMAIN = "postbox-stationers.example";

/** Has OpenSRS email a new domain's first events. It queues the last of them too, which must stay one event. */
export async function sendEventMail({ accounts: { opensrs }, imap }: Stage): Promise<void> {
  const scenes = [
    scene("opensrs", DOMAIN, "registered", (40 * MINUTE) / DAY, { expiresOn: dayFromNow(365) }),
    scene("opensrs", DOMAIN, "routine", (30 * MINUTE) / DAY),
    scene("opensrs", DOMAIN, "nameservers_changed", (20 * MINUTE) / DAY, {
      nameservers: nameserversAt("host-1.example"),
    }),
  ];
  let last: unknown;
  for (const one of scenes) {
    applyHappening(opensrs.standIn.portfolio, one.happening, one);
    for (const payload of payloadsOf(one.happening, one)) {
      imap.deliver(await mailFor(payload), one.at);
      last = payload;
    }
  }
  await opensrs.standIn.emit(last);
}

/** Gives the OpenSRS connection its mailbox, and waits until the mail there has been read. */
export async function connectMailbox(call: Call, stage: Stage): Promise<void> {
  const params = { id: stage.accounts.opensrs.connectionId };
  await call("PUT /api/v1/connections/{id}/mailbox", { params, body: stage.imap.config });
  await until("the mailbox to be read", async () => {
    const { mailbox } = await call("GET /api/v1/connections/{id}/mailbox", { params });
    if (mailbox?.lastError) throw new Error(mailbox.lastError);
    return mailbox?.status === "healthy";
  });
  await untilMessagesRead(call);
}
