import type { Actor } from "@/lib/auth/actor";
import { countDomains } from "@/lib/core/domains/list";
import { type EventFilter, eventWhere } from "@/lib/core/events/filter";
import { countProblems } from "@/lib/core/problems/list";
import type { Workspace } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { addDays, HOUR, MINUTE } from "@/lib/shared/text/dates";
import { wallClock } from "@/lib/shared/text/zones";
import { countByDay, countByDeadline } from "./figures.sql";
import { MOST_COUNTED, type Overview } from "./schemas";
import { loadStanding } from "./standing";

const DAYS_SHOWN = 30;
const MONTHS_SHOWN = 12;
const SOON_DAYS = 30;
const SLOT = 15 * MINUTE;

function firstOfMonth(day: string, monthsLater: number): string {
  const date = new Date(day);
  return new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + monthsLater)).toISOString().slice(0, 10);
}

/** Found by halving, since a day need not have a midnight, and PostgreSQL does not know every name that browsers use. */
function startOfDay(day: string, timeZone: string): Date {
  let [before, within] = [Date.parse(day) - 16 * HOUR, Date.parse(day) + 16 * HOUR];
  while (within - before > SLOT) {
    const middle = (before + within) / 2;
    if (wallClock(new Date(middle), timeZone).date < day) before = middle;
    else within = middle;
  }
  return new Date(within);
}

async function deadlines(
  workspaceId: string,
  today: string,
): Promise<Pick<Overview, "portfolio" | "undated" | "overdue" | "dueSoon" | "dueByMonth">> {
  const rows = await countByDeadline(workspaceId);
  function due(dueFrom: string | undefined, dueTo: string): Overview["dueSoon"] {
    const within = rows.filter(({ deadline }) => deadline !== null && deadline >= (dueFrom ?? "") && deadline <= dueTo);
    return { dueFrom, dueTo, count: within.reduce((sum, { count }) => sum + count, 0) };
  }
  return {
    portfolio: rows.reduce((sum, { count }) => sum + count, 0),
    undated: rows.find(({ deadline }) => deadline === null)?.count ?? 0,
    overdue: due(undefined, addDays(today, -1)),
    dueSoon: due(today, addDays(today, SOON_DAYS)),
    dueByMonth: Array.from({ length: MONTHS_SHOWN }, (_, month) =>
      due(month === 0 ? today : firstOfMonth(today, month), addDays(firstOfMonth(today, month + 1), -1)),
    ),
  };
}

async function eventsByDay(workspaceId: string, today: string, timeZone: string): Promise<Overview["eventsByDay"]> {
  const days = Array.from({ length: DAYS_SHOWN }, (_, index) => addDays(today, index + 1 - DAYS_SHOWN));
  const rows = await countByDay(
    workspaceId,
    [...days, addDays(today, 1)].map((day) => startOfDay(day, timeZone)),
  );
  return days.map((day, index) => ({
    day,
    counts: Object.fromEntries(
      rows.filter((row) => row.day === index + 1).map(({ provider, count }) => [provider, count]),
    ),
  }));
}

async function unacknowledged(workspaceId: string): Promise<Overview["unacknowledged"]> {
  async function count(filter: EventFilter): Promise<number> {
    const where = await eventWhere(workspaceId, { ...filter, acknowledged: false, inbox: true });
    return db().event.count({ where, orderBy: { occurredAt: "desc" }, take: MOST_COUNTED + 1 });
  }
  const [all, critical] = await Promise.all([count({}), count({ severity: ["critical"] })]);
  return { count: Math.min(all, MOST_COUNTED), critical: Math.min(critical, MOST_COUNTED), more: all > MOST_COUNTED };
}

async function setup({ id: workspaceId, registryChecks: registry }: Workspace): Promise<Overview["setup"]> {
  const [connection, event, expiry, destination] = await Promise.all([
    db().connection.count({ where: { workspaceId, deletedAt: null } }),
    db().eventCount.findFirst({ where: { workspaceId }, select: { count: true } }),
    db().domain.findFirst({
      where: { workspaceId, deadline: { not: null } },
      orderBy: { deadline: "asc" },
      select: { id: true },
    }),
    db().destination.count({ where: { workspaceId } }),
  ]);
  return {
    connection: connection > 0,
    event: event !== null,
    expiry: expiry !== null,
    registry,
    destination: destination > 0,
  };
}

/** Days are those of `zone`, or else of the workspace. */
export async function getOverview(actor: Actor, zone?: string): Promise<Overview> {
  const { workspaceId } = actor;
  const workspace = await db().workspace.findUniqueOrThrow({ where: { id: workspaceId } });
  const timeZone = zone ?? workspace.timeZone;
  const today = wallClock(new Date(), timeZone).date;
  const [due, atRisk, problems, waiting, days, done, standing, rebuild] = await Promise.all([
    deadlines(workspaceId, today),
    countDomains(actor, { problem: "critical" }),
    countProblems(actor),
    unacknowledged(workspaceId),
    eventsByDay(workspaceId, today, timeZone),
    setup(workspace),
    loadStanding(workspace),
    db().stateRebuild.findUnique({ where: { workspaceId }, select: { done: true, total: true } }),
  ]);
  return {
    today,
    ...due,
    atRisk: atRisk.count,
    standing,
    rebuild,
    problems,
    unacknowledged: waiting,
    eventsByDay: days,
    setup: done,
  };
}
