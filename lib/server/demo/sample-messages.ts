import { mailFor } from "@/lib/server/sandbox/opensrs/mail";
import { seedEvent } from "@/lib/server/sandbox/story";
import type { Call } from "./client";
import type { Sandbox } from "./accounts";

/** An event email from before Herald was set up. */
export async function uploadOldMail(call: Call, { accounts: { opensrs } }: Sandbox): Promise<void> {
  const subject = seedEvent("opensrs", "lighthouse-charters.example", "routine", 380);
  const mail = await mailFor(opensrs.standIn.payloadFor("DOMAIN.NAMESERVER_UPDATE", subject));
  await call("POST /api/v1/connections/{id}/uploads", {
    params: { id: opensrs.connectionId },
    query: { name: "old-notification.eml" },
    body: new Blob([new Uint8Array(mail)]),
  });
}

/** One message that cannot be read and one that is refused, for the Messages page. */
export async function sendBadMessages({ accounts: { dnsimple, openprovider } }: Sandbox): Promise<void> {
  await dnsimple.standIn.emit('{"name":"domain.renew","data":{"domain":{"na');
  await fetch(openprovider.webhookUrl ?? "", { method: "POST", body: '{"eventType":"testEvent"}' });
}
