import { cleanUpConnections } from "@/lib/ingest/connections/delete";
import { monitorConnections } from "@/lib/ingest/connections/monitor";
import { escalateEvents } from "@/lib/delivery/queue/escalation";
import { sendOwnerAlerts } from "@/lib/delivery/queue/owner-alerts";
import { sendDeliveries } from "@/lib/delivery/queue/sender";
import { processMessages, summariseHistory } from "@/lib/ingest/pipeline/tasks";
import { checkMailboxes } from "@/lib/ingest/mailbox/task";
import { announceProblems, rebuildState, reviewProblems, sendMorningMessages } from "@/lib/core/problems/tasks";
import { pollConnections } from "@/lib/ingest/polling/poll";
import { feedReplays } from "@/lib/delivery/replay/feed";
import { readBalances } from "@/lib/portfolio/balance/task";
import { applyImports } from "@/lib/portfolio/import/apply.sql";
import { checkRegistries } from "@/lib/portfolio/registry/task";
import { sendReminders } from "@/lib/portfolio/reminders/send";
import { syncDomainLists } from "@/lib/portfolio/sync/task";
import { purgeExpired, sweepLapsedRows } from "@/lib/core/retention/tasks";
import type { Task } from "@/lib/infra/jobs/task";
import { backUpNightly } from "./backup/nightly";
import { sendHeartbeat } from "./monitoring/heartbeat";

/** Everything that a worker does. */
export const tasks: Task[] = [
  processMessages,
  summariseHistory,
  pollConnections,
  monitorConnections,
  cleanUpConnections,
  checkMailboxes,
  sendDeliveries,
  sendOwnerAlerts,
  feedReplays,
  escalateEvents,
  reviewProblems,
  announceProblems,
  rebuildState,
  sendMorningMessages,
  syncDomainLists,
  readBalances,
  checkRegistries,
  sendReminders,
  applyImports,
  purgeExpired,
  sweepLapsedRows,
  backUpNightly,
  sendHeartbeat,
];
