import type { Connection } from "@/lib/generated/prisma/client";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { clientOf } from "@/lib/providers/config";
import { ARRIVAL_DAYS } from "@/lib/shared/model/connections";
import type { Health, HealthIssue } from "./schemas";
import { loadArrivals, loadHealthInputs, type HealthInputs } from "./health-inputs.sql";
import { healthIssuesOf } from "./health-issues";

/** What has to happen before a connection with no health issue is known to work. */
function waitingFor(connection: Connection, { lastEventAt }: HealthInputs): string | null {
  const { lastSuccessAt, webhookState, changedAt } = connection;
  if (clientOf(connection)?.queue) return lastSuccessAt ? null : "The first poll has not finished yet.";
  if (webhookState === "off") return lastEventAt && lastEventAt > changedAt ? null : "The webhook is switched off.";
  return webhookState || lastEventAt ? null : "No event has arrived yet.";
}

function verdict(
  connection: Connection,
  inputs: HealthInputs,
  [worst]: HealthIssue[],
): Pick<Health, "status" | "cause"> {
  if (connection.paused)
    return { status: "paused", cause: "Nothing is polled, and webhooks are kept until it resumes." };
  if (worst) return { status: worst.status, cause: worst.cause };
  const cause = waitingFor(connection, inputs);
  return { status: cause ? "waiting" : "healthy", cause };
}

/** Reads what it takes to judge these connections, in two queries however many they are. */
export async function loadHealth(workspaceId: string, ids: string[]): Promise<(connection: Connection) => Health> {
  const dayOf = (index: number): string =>
    fromNow((index + 1 - ARRIVAL_DAYS) * DAY)
      .toISOString()
      .slice(0, 10);
  const days = Array.from({ length: ARRIVAL_DAYS }, (_, index) => dayOf(index));
  const [allInputs, arrivals] = await Promise.all([loadHealthInputs(ids), loadArrivals(workspaceId, ids, dayOf(0))]);
  return (connection) => {
    const { id, paused, queueDepth, unseen } = connection;
    const inputs = allInputs.get(id);
    if (!inputs) throw new Error(`The health of ${id} was not loaded`);
    const issues = paused ? [] : healthIssuesOf(connection, inputs);
    const hasApi = clientOf(connection) !== null;
    return {
      ...verdict(connection, inputs, issues),
      troubles: issues,
      lastSuccessAt: hasApi ? connection.lastSuccessAt : inputs.lastEventAt,
      lastEventAt: inputs.lastEventAt,
      nextPollAt: hasApi && !paused ? connection.nextPollAt : null,
      queueDepth,
      unseen,
      failedAcks: inputs.failedAcks,
      arrivals: days.map((day) => ({ day, count: arrivals.get(`${id} ${day}`) ?? 0 })),
    };
  };
}
