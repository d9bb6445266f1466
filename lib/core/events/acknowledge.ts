import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { plural } from "@/lib/shared/text/strings";
import { lockWithMerged } from "./acknowledge.sql";
import { selectionWhere, type EventSelection } from "./filter";
import { after, lastPosition, NEWEST_FIRST } from "./read";

/** Events to a transaction, so that a very large filter holds no lock for long. */
const BATCH = 2000;

interface Change {
  /** What an event must still be like when its turn comes, as someone else may get there first. */
  from: Prisma.EventWhereInput;
  to: Prisma.EventUpdateManyMutationInput;
  action: `event.${string}`;
  describe: (what: string) => string;
}

async function changeBatch(actor: Actor, events: { id: string; summary: string }[], change: Change): Promise<number> {
  return inTransaction(async (tx) => {
    const ids = events.map(({ id }) => id);
    const merged = await lockWithMerged(tx, ids);
    const { count } = await tx.event.updateMany({ where: { id: { in: ids }, ...change.from }, data: change.to });
    if (count === 0) return 0;
    if (merged.length > 0)
      await tx.event.updateMany({ where: { id: { in: merged }, ...change.from }, data: change.to });
    const only = events.length === 1 ? events[0] : undefined;
    const what = only ? `“${only.summary}”` : plural(count, "event");
    await audit(tx, actor, change.action, change.describe(what), only?.id);
    signal("events", actor.workspaceId, tx);
    return count;
  });
}

async function changeAll(actor: Actor, chosen: Prisma.EventWhereInput[], change: Change): Promise<number> {
  let count = 0;
  let rest: Prisma.EventWhereInput = {};
  for (;;) {
    const events = await db().event.findMany({
      where: { AND: [...chosen, change.from, rest] },
      select: { id: true, occurredAt: true, summary: true },
      orderBy: NEWEST_FIRST,
      take: BATCH,
    });
    if (events.length > 0) count += await changeBatch(actor, events, change);
    const last = events[BATCH - 1];
    if (!last) return count;
    rest = after(last.occurredAt, last.id);
  }
}

function withNote(sentence: string, note?: string | null): string {
  return note ? `${sentence}, noting “${note}”` : sentence;
}

export async function acknowledgeEvents(
  actor: Actor,
  { note, upTo, ...selection }: EventSelection & { note?: string | null; upTo?: number },
): Promise<{ count: number; acknowledgedAt: Date }> {
  const acknowledgedAt = new Date();
  const position = { lte: upTo ?? (await lastPosition(actor.workspaceId)) };
  const count = await changeAll(actor, [await selectionWhere(actor.workspaceId, selection), { position }], {
    from: { acknowledgedAt: null },
    to: { acknowledgedAt, acknowledgedBy: actor.name, note: note || null },
    action: "event.acknowledged",
    describe: (what) => withNote(`Acknowledged ${what}`, note),
  });
  return { count, acknowledgedAt };
}

export async function unacknowledgeEvents(
  actor: Actor,
  { note, acknowledgedAt, ...selection }: EventSelection & { note?: string | null; acknowledgedAt?: Date },
): Promise<{ count: number }> {
  const count = await changeAll(actor, [await selectionWhere(actor.workspaceId, selection)], {
    from: { acknowledgedAt: acknowledgedAt ?? { not: null } },
    to: { acknowledgedAt: null, acknowledgedBy: null, note: null },
    action: "event.unacknowledged",
    describe: (what) => withNote(`Undid the acknowledgement of ${what}`, note),
  });
  return { count };
}
