import { collectDefaultMetrics, Counter, Gauge, Registry } from "prom-client";
import { MINUTE } from "@/lib/shared/text/dates";
import { readBacklog, type Backlog } from "./backlog.sql";
import { pool } from "@/lib/infra/db/database";
import { hookReplies } from "@/lib/server/hook-route";

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

const GAUGES: Record<keyof Backlog, [name: string, help: string]> = {
  pendingMessages: ["herald_messages_pending", "Messages stored and not yet read."],
  messageLag: ["herald_message_lag_seconds", "How long the oldest live message has been due."],
  unreadableMessages: ["herald_messages_unreadable", "Stored messages that could not be read."],
  rejectedMessages: ["herald_messages_rejected", "Stored webhooks that failed verification."],
  pendingDeliveries: ["herald_deliveries_pending", "Deliveries owed, retries and digests included."],
  deliveryLag: ["herald_delivery_lag_seconds", "How long the oldest delivery to a working destination has been due."],
  failedDeliveries: ["herald_deliveries_failed", "Stored deliveries that were given up."],
  failingDestinations: ["herald_destinations_failing", "Destinations whose last attempt failed."],
  failedProviderAcks: ["herald_provider_acks_failed", "Provider ACKs that failed and await a retry."],
  providerQueueDepth: ["herald_provider_queue_depth", "Events on the providers' queues at the last poll."],
  pollLag: ["herald_poll_lag_seconds", "How overdue the most overdue poll is."],
};

const ofProcess = new Registry();
collectDefaultMetrics({ register: ofProcess });

async function arrivals(): Promise<{ provider: string; count: number }[]> {
  // A message's id begins with the time it was made, so this reads only the end of an index.
  const since = `msg_${(Date.now() - 5 * MINUTE).toString(16).padStart(12, "0")}`;
  const { rows } = await pool().query<{ provider: string; count: number }>(
    `SELECT provider, sum((SELECT count(*) FROM "Message" WHERE "connectionId" = c.id AND id >= $1))::int AS count
     FROM "Connection" c WHERE "deletedAt" IS NULL GROUP BY provider`,
    [since],
  );
  return rows;
}

/** `herald_*` comes from the database, so every process gives the same answer. `process_*` is this process's own. */
export async function renderMetrics(): Promise<string> {
  const [backlog, arrived] = await Promise.all([readBacklog(pool()), arrivals()]);
  const registry = new Registry();
  const registers = [registry];

  for (const [key, [name, help]] of Object.entries(GAUGES))
    new Gauge({ name, help, registers }).set(backlog[key as keyof Backlog]);

  const recent = new Gauge({
    name: "herald_messages_arrived_5m",
    help: "Messages stored in the last five minutes.",
    labelNames: ["provider"],
    registers,
  });
  for (const { provider, count } of arrived) recent.set({ provider }, count);

  const replies = new Counter({
    name: "process_webhook_replies_total",
    help: "Webhooks that this process has answered.",
    labelNames: ["status"],
    registers,
  });
  for (const [status, count] of hookReplies) replies.inc({ status }, count);

  return Registry.merge([registry, ofProcess]).metrics();
}
