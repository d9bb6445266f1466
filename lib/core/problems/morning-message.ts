import type { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { audit } from "@/lib/auth/audit/write";
import { raiseEvents } from "@/lib/core/events/raise";
import type { MorningMessage } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { invalid } from "@/lib/shared/errors";
import { formatDay } from "@/lib/shared/text/format-day";
import { plural } from "@/lib/shared/text/strings";
import { wallClock } from "@/lib/shared/text/zones";
import { WITH_DOMAIN_NAME } from "./history";
import { inState } from "./in-state";
import { MAX_LISTED, problemLines } from "./message-lines";
import { nameOf, WITH_ASSIGNEE } from "./read";
import type { morningMessageSchema } from "./schemas";

type Settings = z.output<typeof morningMessageSchema>;

const OFF: Settings = { hour: 8, destinationIds: [] };

/** Those of `ids` that exist and can carry it. A pass-through forwards only what providers sent. */
async function usableDestinations(workspaceId: string, ids: string[]): Promise<string[]> {
  const where = { workspaceId, id: { in: ids }, kind: { not: "passthrough" } };
  return (await db().destination.findMany({ where, select: { id: true }, orderBy: { id: "asc" } })).map(({ id }) => id);
}

export async function getMorningMessage({ workspaceId }: Actor): Promise<Settings> {
  const { hour, destinationIds } = (await db().morningMessage.findUnique({ where: { workspaceId } })) ?? OFF;
  return { hour, destinationIds: await usableDestinations(workspaceId, destinationIds) };
}

export async function saveMorningMessage(actor: Actor, { hour, destinationIds: chosen }: Settings): Promise<Settings> {
  const { workspaceId } = actor;
  const destinationIds = await usableDestinations(workspaceId, chosen);
  if (destinationIds.length < new Set(chosen).size)
    throw invalid({ destinationIds: "Each must be a destination of this workspace, and not a pass-through." });
  const settings = { hour, destinationIds };
  const summary =
    destinationIds.length > 0
      ? `Set the morning message to go to ${plural(destinationIds.length, "destination")} at ${hour}:00`
      : "Turned off the morning message";
  await inTransaction(async (tx) => {
    await tx.morningMessage.upsert({ where: { workspaceId }, create: { workspaceId, ...settings }, update: settings });
    await audit(tx, actor, "workspace.updated", summary, workspaceId);
    signal("destinations", workspaceId, tx);
  });
  return settings;
}

async function raiseMessage(
  tx: Transaction,
  { workspaceId, destinationIds }: MorningMessage,
  timeZone: string,
  now: Date,
): Promise<void> {
  const where = { workspaceId, ...inState("open", now) };
  const open = await tx.problem.count({ where });
  if (open === 0) return;
  const critical = await tx.problem.count({ where: { ...where, severity: "critical" } });
  const gravest = await tx.problem.findMany({
    where,
    orderBy: [{ severity: "asc" }, { rankAt: "asc" }, { id: "asc" }],
    take: MAX_LISTED,
    include: { ...WITH_DOMAIN_NAME, ...WITH_ASSIGNEE },
  });
  const listed = gravest.map((problem) => ({
    ...problem,
    assignment: problem.assignee ? `Assigned to ${nameOf(problem.assignee)}` : "Unassigned",
  }));
  const { date } = wallClock(now, timeZone);
  const tally = critical > 0 ? ` (${critical.toLocaleString("en")} critical)` : "";
  const event = {
    workspaceId,
    connectionId: null,
    provider: "herald",
    type: "herald.morning_message",
    dedupeKey: date,
    category: "account",
    summary: `${plural(open, "open problem")}${tally} on ${formatDay(date)}`,
    link: "/problems",
  } as const;
  await raiseEvents([{ ...event, details: problemLines(listed, open, timeZone), onlyTo: destinationIds }], tx);
}

/** Raises each workspace's message for the day, once its hour has come. */
export async function raiseMorningMessages(now: Date): Promise<void> {
  const all = await db().morningMessage.findMany({
    where: { destinationIds: { isEmpty: false } },
    include: { workspace: { select: { timeZone: true } } },
  });
  for (const { workspace, ...settings } of all) {
    const { date, hour } = wallClock(now, workspace.timeZone);
    if (hour < settings.hour || date <= settings.lastDay) continue;
    await inTransaction(async (tx) => {
      // Of several workers one takes the day, and a crash gives it back.
      const where = { workspaceId: settings.workspaceId, lastDay: { lt: date } };
      const { count } = await tx.morningMessage.updateMany({ where, data: { lastDay: date } });
      if (count > 0) await raiseMessage(tx, settings, workspace.timeZone, now);
    });
  }
}
