import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { plural } from "@/lib/shared/text/strings";
import { lockWithMerged } from "./acknowledge.sql";
import { selectionWhere, type EventSelection } from "./filter";
import { withoutNote, writeNotes } from "./notes";
import { after, lastPosition, NEWEST_FIRST } from "./read";

/** Events to a transaction, so that a very large filter holds no lock for long. */
const BATCH = 2000;

interface Change {
  /** What an event must still be like when its turn comes, as someone else may get there first. */
  from: Prisma.EventWhereInput;
  to: Prisma.EventUpdateManyMutationInput;
  action: `event.${string}`;
  describe: (what: string) => string;
  note?: string | null;
}

async function changeBatch(actor: Actor, events: { id: string; summary: string }[], change: Change): Promise<number> {
  return inTransaction(async (tx) => {
    const ids = events.map(({ id }) => id);
    const merged = await lockWithMerged(tx, ids);
    const { note } = change;
    const noted = note ? await writeNotes(tx, actor, await withoutNote(tx, actor, ids, note), note) : [];
    const only = events.length === 1 ? events[0] : undefined;
    const name = (amount: number): string => (only ? `“${only.summary}”` : plural(amount, "event"));
    const { count } = await tx.event.updateMany({ where: { id: { in: ids }, ...change.from }, data: change.to });
    if (count === 0) {
      if (noted.length > 0)
        await audit(tx, actor, "event.note_added", `Added a note to ${name(noted.length)}`, only?.id);
      return 0;
    }
    if (merged.length > 0)
      await tx.event.updateMany({ where: { id: { in: merged }, ...change.from }, data: change.to });
    await audit(tx, actor, change.action, withNote(change.describe(name(count)), note), only?.id);
    signal("events", actor.workspaceId, tx);
    return count;
  });
}

async function changeAll(actor: Actor, selection: EventSelection, change: Change, upTo?: number): Promise<number> {
  const chosen = [await selectionWhere(actor.workspaceId, selection), { position: { lte: upTo } }];
  // An event that was named gets the note even if a colleague changed it first.
  if (selection.filter || !change.note) chosen.push(change.from);
  let count = 0;
  let rest: Prisma.EventWhereInput = {};
  for (;;) {
    const events = await db().event.findMany({
      where: { AND: [...chosen, rest] },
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
  const position = upTo ?? (await lastPosition(actor.workspaceId));
  const count = await changeAll(
    actor,
    selection,
    {
      from: { acknowledgedAt: null },
      to: { acknowledgedAt, acknowledgedBy: actor.name, note: note || null },
      action: "event.acknowledged",
      describe: (what) => `Acknowledged ${what}`,
      note,
    },
    position,
  );
  return { count, acknowledgedAt };
}

export async function unacknowledgeEvents(
  actor: Actor,
  { note, acknowledgedAt, ...selection }: EventSelection & { note?: string | null; acknowledgedAt?: Date },
): Promise<{ count: number }> {
  const count = await changeAll(actor, selection, {
    from: { acknowledgedAt: acknowledgedAt ?? { not: null } },
    to: { acknowledgedAt: null, acknowledgedBy: null, note: null },
    action: "event.unacknowledged",
    describe: (what) => `Undid the acknowledgement of ${what}`,
    note,
  });
  return { count };
}
