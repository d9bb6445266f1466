import type { Connection } from "@/lib/generated/prisma/client";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { db } from "@/lib/infra/db/database";
import { SECOND } from "@/lib/shared/text/dates";
import { clearAlert, openAlert } from "@/lib/ingest/pipeline/alerts.sql";
import { clientOf } from "@/lib/providers/config";
import { ALERT_KINDS, type AlertKind } from "@/lib/shared/model/connections";
import { tendOverlaps } from "./rotate";
import { loadHealthInputs, type HealthInputs } from "./health-inputs.sql";
import { silenceOf } from "./silence";
import { healthIssuesOf } from "./health-issues";

const CALL_ALERTS: readonly AlertKind[] = ["credentials_failing", "provider_unreachable"];

async function causesOf(connection: Connection, signs: HealthInputs): Promise<Map<string, string>> {
  if (connection.paused || connection.deletedAt) return new Map();
  const troubles = healthIssuesOf(connection, signs).filter(({ kind }) => kind !== "unusual_silence");
  const causes = new Map(troubles.map(({ kind, cause }): [string, string] => [kind, cause]));
  // Only a call that succeeds ends these, and not one that fails in another way.
  for (const kind of CALL_ALERTS)
    if (connection.lastError && signs.alerts[kind]) causes.set(kind, connection.lastError);
  // Silence that another trouble explains is no news.
  const silence =
    (troubles.length === 0 || signs.alerts.unusual_silence) && (await silenceOf(connection, signs.lastEventAt));
  return silence ? causes.set("unusual_silence", silence) : causes;
}

function mayOpen(kind: AlertKind, connection: Connection, signs: HealthInputs): boolean {
  // The mailbox's own task knows a wrong password from a passing fault, and opens that alert.
  if (kind === "mailbox_failing") return false;
  if (kind === "provider_unreachable" && signs.alerts.credentials_failing) return false;
  // A poll that is about to run may show that the trouble is over.
  return !connection.pollRequested && !(kind === "queue_blocked" && signs.moving);
}

function whyCleared({ deletedAt, paused }: Connection): string {
  if (deletedAt) return "The connection was deleted.";
  return paused ? "The connection was paused." : "This is no longer the case.";
}

/** An event that arrives before Herald has looked for its webhook means that somebody entered the URL by hand. */
async function lookForWebhook(connection: Connection, { lastEventAt }: HealthInputs): Promise<void> {
  const { id, webhookState, failures, pollRequested } = connection;
  if (lastEventAt && !webhookState && !pollRequested && failures === 0 && clientOf(connection)?.webhooks)
    await db().connection.update({ where: { id }, data: { pollRequested: true } });
}

async function review(): Promise<void> {
  const where = { OR: [{ deletedAt: null, paused: false }, { alerts: { some: {} } }] };
  const ids = (await db().connection.findMany({ where, select: { id: true } })).map(({ id }) => id);
  // Signs first: a poll that has ended by then has also written its outcome to the row.
  const allSigns = await loadHealthInputs(ids);
  for (const connection of await db().connection.findMany({ where: { id: { in: ids } } })) {
    const signs = allSigns.get(connection.id);
    if (!signs) continue;
    const causes = await causesOf(connection, signs);
    for (const kind of ALERT_KINDS) {
      const [cause, open] = [causes.get(kind), kind in signs.alerts];
      if (open && !cause) await clearAlert(connection, kind, whyCleared(connection));
      if (!open && cause && mayOpen(kind, connection, signs)) await openAlert(connection, kind, cause);
    }
    if (!connection.deletedAt) await lookForWebhook(connection, signs);
  }
  await tendOverlaps();
}

export const watchConnections: Task = {
  name: "watch connections",
  everyMs: 3 * SECOND,
  run: () => withLease("watch connections", review),
};
