import { cleanUpConnections } from "@/lib/connections/clean-up";
import { watchConnections } from "@/lib/connections/watch";
import { escalateEvents } from "@/lib/delivery/escalation";
import { sendDeliveries } from "@/lib/delivery/sender";
import { processMessages, summariseHistory } from "@/lib/ingest/tasks";
import { checkMailboxes } from "@/lib/mailbox/task";
import { reviewProblems } from "@/lib/problems/tasks";
import { pollConnections } from "@/lib/polling/poll";
import { feedReplays } from "@/lib/replay/feed";
import { applyImports } from "@/lib/import/apply.sql";
import { sendReminders } from "@/lib/reminders/send";
import { syncDomainLists } from "@/lib/sync/task";
import { purgeExpired, sweepLapsedRows } from "@/lib/retention/tasks";
import type { Task } from "./task";

/** Everything that a worker does. */
export const tasks: Task[] = [
  processMessages,
  summariseHistory,
  pollConnections,
  watchConnections,
  cleanUpConnections,
  checkMailboxes,
  sendDeliveries,
  feedReplays,
  escalateEvents,
  reviewProblems,
  syncDomainLists,
  sendReminders,
  applyImports,
  purgeExpired,
  sweepLapsedRows,
];
