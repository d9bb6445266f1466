import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { type HeraldEvent, raiseEvents } from "@/lib/core/events/raise";
import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { detailsOf } from "@/lib/providers/shared/payload";
import { db } from "@/lib/infra/db/database";
import { DAY, SECOND } from "@/lib/shared/text/dates";
import { plural } from "@/lib/shared/text/strings";
import { wallClock } from "@/lib/shared/text/zones";
import { claimDue, type Day, type DueGroup, dueGroups, type DueReminder } from "./due.sql";

const BATCH = 500;
/** A larger backlog, as after a first sync or an import, goes onto the timelines and is announced as one. */
const FLOOD = 25;

function sentence({ name, deadline, expiresOn, autoRenew }: DueReminder, left: number): string {
  const domain = toUnicodeName(name);
  const aside = autoRenew === null ? "" : `; auto-renew is ${autoRenew ? "on" : "off"}`;
  if (left < 0) return `${domain} was due for renewal on ${deadline} and expires on ${expiresOn}${aside}`;
  const when = ["today", "tomorrow"][left] ?? `in ${left} days`;
  return `${domain} ${deadline === expiresOn ? "expires" : "is due for renewal"} ${when}, on ${deadline}${aside}`;
}

type Sender = Pick<HeraldEvent, "workspaceId" | "connectionId" | "provider" | "category">;

function reminderOf(due: DueReminder, { today }: Day): Omit<HeraldEvent, keyof Sender> {
  const { name, deadline, days, expiresOn, renewBy, autoRenew, customer } = due;
  const daysLeft = (Date.parse(deadline) - Date.parse(today)) / DAY;
  return {
    type: "herald.expiry_reminder",
    dedupeKey: `${name} ${deadline} ${days}`,
    severity: autoRenew ? "info" : "warning",
    summary: sentence(due, daysLeft),
    domains: [name],
    details: detailsOf({ Expires: expiresOn, "Renew by": renewBy, "Auto-renew": autoRenew, Customer: customer }),
    payload: { name, deadline, daysLeft, offsetDays: days, expiresOn, renewBy, autoRenew },
  };
}

function summaryOf({ domainIds, provider }: DueGroup, { workspace, today }: Day): Omit<HeraldEvent, keyof Sender> {
  const which = plural(domainIds.length, `${provider ? SENDER_NAMES[provider] : "imported"} domain`);
  return {
    type: "herald.reminder_summary",
    dedupeKey: `${today} ${domainIds[0]}`,
    severity: "warning",
    summary: `${which} are due for renewal within ${plural(Math.max(...workspace.reminderDays), "day")}`,
  };
}

async function remindGroup(group: DueGroup, day: Day, ended?: AbortSignal): Promise<void> {
  const { connectionId, domainIds } = group;
  const workspaceId = day.workspace.id;
  const sender: Sender = { workspaceId, connectionId, provider: group.provider ?? "herald", category: "expiry" };
  const history = group.backlog && domainIds.length > FLOOD;
  for (let start = 0; start < domainIds.length && !ended?.aborted; start += BATCH) {
    await withWorkspaceLock(workspaceId, async (tx) => {
      const due = await claimDue(tx, day, domainIds.slice(start, start + BATCH));
      const events = due.map((one): HeraldEvent => ({ ...sender, ...reminderOf(one, day), history }));
      if (history && start === 0 && due.length > 0) events.push({ ...sender, ...summaryOf(group, day) });
      await raiseEvents(events, tx);
    });
  }
}

/** Raises every reminder that is due at `now`. */
export async function raiseReminders(now: Date, ended?: AbortSignal): Promise<void> {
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
