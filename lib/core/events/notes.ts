import type { Actor } from "@/lib/auth/actor";
import { audit } from "@/lib/auth/audit/write";
import type { EventNote } from "@/lib/generated/prisma/client";
import { signal } from "@/lib/infra/db/signals";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { notFound } from "@/lib/shared/errors";
import { copyToTimelines } from "./notes.sql";

/** Writes one note on each event, and once on the timeline of each of their domains, where it outlives the events. */
export async function writeNotes(
  tx: Transaction,
  actor: Actor,
  eventIds: readonly string[],
  text: string,
): Promise<EventNote[]> {
  if (eventIds.length === 0) return [];
  const notes = await tx.eventNote.createManyAndReturn({
    data: eventIds.map((eventId) => ({ id: newId("note"), eventId, text, author: actor.name })),
  });
  await copyToTimelines(
    tx,
    notes.map(({ id }) => id),
    actor.userId,
  );
  signal("events", actor.workspaceId, tx);
  return notes;
}

/** Of these events, those on which this person has not written these words. A repeated request then adds no copy. */
export async function withoutNote(tx: Transaction, actor: Actor, eventIds: string[], text: string): Promise<string[]> {
  const written = await tx.eventNote.findMany({
    where: { eventId: { in: eventIds }, author: actor.name, text },
    select: { eventId: true },
  });
  const noted = new Set(written.map(({ eventId }) => eventId));
  return eventIds.filter((id) => !noted.has(id));
}

export function addEventNote(actor: Actor, id: string, text: string): Promise<EventNote> {
  return inTransaction(async (tx) => {
    const event = await tx.event.findUnique({
      where: { id, workspaceId: actor.workspaceId },
      select: { summary: true },
    });
    const [note] = await writeNotes(tx, actor, event ? [id] : [], text);
    if (!event || !note) throw notFound("event");
    await audit(tx, actor, "event.note_added", `Added a note to “${event.summary}”`, id);
    return note;
  });
}
