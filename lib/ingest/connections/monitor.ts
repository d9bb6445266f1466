import type { Connection } from "@/lib/generated/prisma/client";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { db } from "@/lib/infra/db/database";
import { SECOND } from "@/lib/shared/text/dates";
import { clearAlert, openAlert } from "./alerts";
import { clientOf } from "@/lib/providers/config";
import { ALERT_KINDS, type AlertKind } from "@/lib/shared/model/connections";
import { maintainOverlaps } from "./rotate";
import { loadHealthInputs, type HealthInputs } from "./health-inputs.sql";
import { findUnusualSilence } from "./silence";
import { healthIssuesOf } from "./health-issues";

const CALL_ALERTS: readonly AlertKind[] = ["credentials_failing", "provider_unreachable"];

async function causesOf(connection: Connection, inputs: HealthInputs): Promise<Map<string, string>> {
  if (connection.paused || connection.deletedAt) return new Map();
  const issues = healthIssuesOf(connection, inputs).filter(({ kind }) => kind !== "unusual_silence");
  const causes = new Map(issues.map(({ kind, cause }): [string, string] => [kind, cause]));
  // Only a call that succeeds ends these, and not one that fails in another way.
  for (const kind of CALL_ALERTS)
    if (connection.lastError && inputs.alerts[kind]) causes.set(kind, connection.lastError);
  // Silence that another issue explains is no news.
  const silence =
    (issues.length === 0 || inputs.alerts.unusual_silence) &&
    (await findUnusualSilence(connection, inputs.lastEventAt));
  return silence ? causes.set("unusual_silence", silence) : causes;
}

function mayOpen(kind: AlertKind, connection: Connection, inputs: HealthInputs): boolean {
  // The mailbox's own task knows a wrong password from a passing fault, and opens that alert.
  if (kind === "mailbox_failing") return false;
  if (kind === "provider_unreachable" && inputs.alerts.credentials_failing) return false;
  // A poll that is about to run may show that the issue is over.
  return !connection.pollRequested && !(kind === "queue_blocked" && inputs.pollInProgress);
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
  // Inputs first: a poll that has ended by then has also written its outcome to the row.
  const allInputs = await loadHealthInputs(ids);
  for (const connection of await db().connection.findMany({ where: { id: { in: ids } } })) {
    const inputs = allInputs.get(connection.id);
    if (!inputs) continue;
    const causes = await causesOf(connection, inputs);
    for (const kind of ALERT_KINDS) {
      const [cause, open] = [causes.get(kind), kind in inputs.alerts];
      if (open && !cause) await clearAlert(connection, kind, whyCleared(connection));
      if (!open && cause && mayOpen(kind, connection, inputs)) await openAlert(connection, kind, cause);
    }
    if (!connection.deletedAt) await lookForWebhook(connection, inputs);
  }
  await maintainOverlaps();
}

export const monitorConnections: Task = {
  name: "watch connections",
  everyMs: 3 * SECOND,
  run: () => withLease("watch connections", review),
};
