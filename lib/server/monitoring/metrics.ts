import { collectDefaultMetrics, Counter, Gauge, Registry } from "prom-client";
import { SECOND } from "@/lib/shared/text/dates";
import { readBacklog, readRecentArrivals, type Backlog } from "./backlog.sql";
import { pool } from "@/lib/infra/db/database";
import { withDeadline } from "@/lib/infra/runtime/deadline";
import { log } from "@/lib/infra/runtime/log";
import { hookReplies } from "@/lib/server/hook-route";

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;
/** Prometheus gives a scrape 10 s by default. */
const DATABASE_TIMEOUT_MS = 5 * SECOND;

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

async function addDatabaseGauges(registry: Registry): Promise<void> {
  const registers = [registry];
  const reading = Promise.all([readBacklog(pool()), readRecentArrivals(pool())]).catch((err: unknown) =>
    log.warn({ err }, "The database's metrics could not be read"),
  );
  const answer = await withDeadline(reading, DATABASE_TIMEOUT_MS, undefined);
  new Gauge({ name: "process_database_up", help: "1 if the database answered this scrape.", registers }).set(
    answer ? 1 : 0,
  );
  if (!answer) return;

  const [backlog, arrived] = answer;
  for (const [key, [name, help]] of Object.entries(GAUGES))
    new Gauge({ name, help, registers }).set(backlog[key as keyof Backlog]);

  const recent = new Gauge({
    name: "herald_messages_arrived_5m",
    help: "Messages stored in the last five minutes.",
    labelNames: ["provider"],
    registers,
  });
  for (const { provider, count } of arrived) recent.set({ provider }, count);
}

/**
 * `herald_*` comes from the database, so every process gives the same answer, and none while the database is down.
 * `process_*` is this process's own.
 */
export async function renderMetrics(): Promise<string> {
  const registry = new Registry();
  await addDatabaseGauges(registry);

  const replies = new Counter({
    name: "process_webhook_replies_total",
    help: "Webhooks that this process has answered.",
    labelNames: ["status"],
    registers: [registry],
  });
  for (const [status, count] of hookReplies) replies.inc({ status }, count);

  return Registry.merge([registry, ofProcess]).metrics();
}
