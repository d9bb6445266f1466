import { type HeraldEvent, raiseEvents } from "@/lib/core/events/raise";
import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { reviewDueDomains } from "@/lib/core/problems/review.sql";
import { db } from "@/lib/infra/db/database";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import type { Routing } from "@/lib/shared/model/routing";
import { addDays, SECOND } from "@/lib/shared/text/dates";
import { wallClock } from "@/lib/shared/text/zones";
import { claimDue, type Day, type DueGroup, dueGroups } from "./due.sql";
import { type DueReminder, isTooUrgentToSummarise, reminderOf, summaryOf } from "./reminder";

const BATCH = 500;
/** A larger backlog, as after a first sync or an import, is announced as one summary. */
const FLOOD = 25;

function senderOf(
  { connectionId, provider }: DueGroup,
  { workspace }: Day,
): Pick<HeraldEvent, "workspaceId" | "connectionId" | "provider" | "category"> {
  return { workspaceId: workspace.id, connectionId, provider: provider ?? "herald", category: "expiry" };
}

function summaryEvent(group: DueGroup, day: Day, soonest: readonly DueReminder[]): HeraldEvent {
  const { connectionId, provider, domainIds } = group;
  const withinDays = Math.max(...day.workspace.reminderDays);
  const which = provider ? SENDER_NAMES[provider] : "imported";
  const filter = { dueFrom: soonest[0]?.deadline ?? day.today, dueTo: addDays(day.today, withinDays) };
  return {
    ...senderOf(group, day),
    ...summaryOf(soonest, { count: domainIds.length, which, withinDays }, day.today),
    dedupeKey: `${day.today} ${domainIds[0]}`,
    link: `/domains?${new URLSearchParams({ ...filter, ...(connectionId && { connectionId }), sort: "deadline" })}`,
  };
}

async function remindGroup(group: DueGroup, day: Day, ended?: AbortSignal): Promise<void> {
  const { backlog, domainIds } = group;
  let summary: Routing | undefined;
  function eventOf(due: DueReminder): HeraldEvent {
    const event = { ...senderOf(group, day), ...reminderOf(due, day.today) };
    if (!summary || isTooUrgentToSummarise(due, day.workspace.reminderDays)) return event;
    return { ...event, coveredBy: { routing: summary, reason: "summarised" } };
  }
  for (let start = 0; start < domainIds.length && !ended?.aborted; start += BATCH) {
    await withWorkspaceLock(day.workspace.id, async (tx) => {
      const due = await claimDue(tx, day, domainIds.slice(start, start + BATCH));
      if (backlog && domainIds.length > FLOOD && start === 0 && due.length > 0)
        summary = (await raiseEvents([summaryEvent(group, day, due)], tx))[0]?.routing;
      await raiseEvents(due.map(eventOf), tx);
    });
  }
}

/** Raises every reminder that is due at `now`. */
export async function raiseReminders(now: Date, ended?: AbortSignal): Promise<void> {
  // A problem that opens today goes first, so that people do not get it and the reminder too.
  await reviewDueDomains(new Date(), ended);
  for (const workspace of await db().workspace.findMany({ where: { reminderDays: { isEmpty: false } } })) {
    const day = { workspace, today: wallClock(now, workspace.timeZone).date };
    for (const group of await dueGroups(day)) await remindGroup(group, day, ended);
  }
}

export const sendReminders: Task = {
  name: "send reminders",
  everyMs: 30 * SECOND,
  run: ({ stopping }) =>
    withLease("reminders", (lost) => raiseReminders(new Date(), AbortSignal.any([stopping, lost]))),
};
