import type { Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { clientOf, providerOf } from "@/lib/providers/config";
import { detailsOf } from "@/lib/providers/shared/payload";
import type { NormalisedEvent, Provider } from "@/lib/providers/types";
import type { MessageSource } from "@/lib/shared/model/events";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { HOUR } from "@/lib/shared/text/dates";
import type { ClaimedConnection } from "./claim.sql";
import { readMailHeaders } from "./read-mail";

// A failure notice is the email in which a provider says that it has given up sending a webhook.

const WEBHOOKS_MISSED = "herald.webhooks_missed";
/** In pasted text, or a forward whose subject was changed, the notice's subject is near the top. */
const SEARCHED_BYTES = 4000;

export async function isFailureNotice({ email }: Provider, body: Buffer): Promise<boolean> {
  const subject = email?.failureSubject;
  if (!subject) return false;
  const start = body.toString("utf8", 0, SEARCHED_BYTES);
  // An event may quote the subject.
  if (/^\s*(\{|\[\s*[{"[])/.test(start)) return false;
  return subject.test(start) || subject.test((await readMailHeaders(body)).subject);
}

function canSync(connection: ClaimedConnection): boolean {
  return !connection.deletedAt && clientOf(connection)?.listDomains !== undefined;
}

/** The alert that a message stands for, if it is a failure notice. */
export async function readFailureNotice(
  connection: ClaimedConnection,
  { source, body }: { source: MessageSource; body: Buffer },
): Promise<NormalisedEvent | undefined> {
  const provider = providerOf(connection);
  if ((source !== "email" && source !== "upload") || !(await isFailureNotice(provider, body))) return undefined;
  const { subject, date } = await readMailHeaders(body);
  const name = SENDER_NAMES[provider.id];
  return {
    type: WEBHOOKS_MISSED,
    // An outage brings a notice for each webhook, and one alert an hour is enough.
    dedupeKey: `${WEBHOOKS_MISSED} ${date ? Math.floor(date.getTime() / HOUR) : sha256(body)}`,
    externalId: null,
    category: "account",
    outcome: "failed",
    severity: "warning",
    summary: `${name} could not deliver some webhooks to Herald, and will not send them again`,
    domains: [],
    occurredAt: date,
    facts: {},
    details: detailsOf({
      Connection: connection.name,
      Email: subject,
      "What to do": canSync(connection)
        ? `Check that ${name} can reach Herald. A sync has been requested, to find what changed.`
        : `Check that ${name} can reach Herald. Add API credentials to this connection, so that a sync can find what changed.`,
    }),
    payload: {},
  };
}

/** Only the domain list can show what the missed webhooks said. */
export async function requestCatchUpSync(
  tx: Transaction,
  connection: ClaimedConnection,
  workspaceId: string,
): Promise<void> {
  if (!canSync(connection)) return;
  const where = { connectionId: connection.id };
  await tx.domainSync.upsert({ where, create: { ...where, requested: true }, update: { requested: true } });
  signal("connections", workspaceId, tx);
}
