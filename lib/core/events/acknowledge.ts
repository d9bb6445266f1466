import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import type { StepReply, StepRequest } from "@/lib/shared/steps";
import { plural } from "@/lib/shared/text/strings";
import { lockWithMerged } from "./acknowledge.sql";
import { selectionWhere, type EventSelection } from "./filter";
import { withoutNote, writeNotes } from "./notes";
import { after, NEWEST_FIRST } from "./read";
import { cursorAfter, openRun, type Run } from "./steps";

/** Events to a transaction, so that a very large filter holds no lock for long. */
const BATCH = 2000;

type ChangeRequest = EventSelection & StepRequest & { note?: string | null };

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

/** Changes the `limit` events that follow `last`. Gives its own last event if more follow that. */
async function changeNext(
  actor: Actor,
  chosen: Prisma.EventWhereInput[],
  change: Change,
  limit: number,
  last: Run["last"],
): Promise<{ count: number; last: Run["last"] }> {
  const rows = await db().event.findMany({
    where: { AND: [...chosen, last ? after(last.occurredAt, last.id) : {}] },
    select: { id: true, occurredAt: true, summary: true },
    orderBy: NEWEST_FIRST,
    take: limit + 1,
  });
  const events = rows.slice(0, limit);
  const count = events.length > 0 ? await changeBatch(actor, events, change) : 0;
  return { count, last: rows.length > limit ? events.at(-1) : undefined };
}

/** Makes one step of the change or, with no `limit`, all of it. */
async function changeEvents(
  actor: Actor,
  request: ChangeRequest,
  run: Run,
  change: Change,
): Promise<{ count: number } & StepReply> {
  const chosen = [await selectionWhere(actor.workspaceId, request), { position: { lte: run.upTo } }];
  // An event that was named gets the note even if a colleague changed it first.
  if (request.filter || !change.note) chosen.push(change.from);

  if (request.limit !== undefined) {
    const total = run.last ? undefined : await db().event.count({ where: { AND: chosen } });
    const { count, last } = await changeNext(actor, chosen, change, request.limit, run.last);
    return { count, nextCursor: cursorAfter(run, last), total };
  }
  let count = 0;
  let last: Run["last"];
  do {
    const batch = await changeNext(actor, chosen, change, BATCH, last);
    count += batch.count;
    last = batch.last;
  } while (last);
  return { count };
}

function withNote(sentence: string, note?: string | null): string {
  return note ? `${sentence}, noting “${note}”` : sentence;
}

export async function acknowledgeEvents(
  actor: Actor,
  request: ChangeRequest & { upTo?: number },
): Promise<{ count: number; acknowledgedAt: Date } & StepReply> {
  const { note, cursor, upTo } = request;
  const run = await openRun(actor.workspaceId, cursor, upTo);
  const acknowledgedAt = run.startedAt;
  const reply = await changeEvents(actor, request, run, {
    from: { acknowledgedAt: null },
    to: { acknowledgedAt, acknowledgedBy: actor.name, note: note || null },
    action: "event.acknowledged",
    describe: (what) => `Acknowledged ${what}`,
    note,
  });
  return { ...reply, acknowledgedAt };
}

export async function unacknowledgeEvents(
  actor: Actor,
  request: ChangeRequest & { acknowledgedAt?: Date },
): Promise<{ count: number } & StepReply> {
  const { note, cursor, acknowledgedAt } = request;
  return changeEvents(actor, request, await openRun(actor.workspaceId, cursor), {
    from: { acknowledgedAt: acknowledgedAt ?? { not: null } },
    to: { acknowledgedAt: null, acknowledgedBy: null, note: null },
    action: "event.unacknowledged",
    describe: (what) => `Undid the acknowledgement of ${what}`,
    note,
  });
}
