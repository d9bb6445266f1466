import { z } from "zod";
import { type Page, readCursor, toPage } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import type { Category } from "@/lib/shared/model/events";
import { db } from "@/lib/infra/db/database";
import { changesBetween } from "./changes";
import { findDomain } from "./detail";
import { presentNote } from "./notes";
import type { timelineItemSchema } from "./schemas";
import { type EntryRow, readEntries } from "./timeline.sql";

type Item = z.input<typeof timelineItemSchema> & { occurredAt: Date; tie: number };

const cursorShape = z.tuple([z.iso.datetime(), z.number(), z.string()]);
/** Lower than any event's tie-break, so a note is listed after the events of the same instant. */
const NOTE_TIE = -1;

function presentEntry(row: EntryRow): Item {
  const direction = row.category === "transfer_out" ? "to" : "from";
  return {
    ...row,
    kind: "event",
    changes: changesBetween(row.known ?? {}, row.facts ?? {}),
    severity: row.counterpart === null ? row.severity : "info",
    move: row.counterpart === null ? null : { direction, connectionName: row.counterpart },
  };
}

/** A domain's events from every connection, and its notes, newest first. */
export async function listTimeline(
  actor: Actor,
  name: string,
  { category, cursor, limit }: PageQuery & { category?: Category | "note" },
): Promise<Page<Item>> {
  const before = readCursor(cursor, cursorShape);
  const { id: domainId } = await findDomain(actor, name);
  const earlier = before && [
    { createdAt: { lt: before[0] } },
    { createdAt: before[0], id: before[1] === NOTE_TIE ? { lt: before[2] } : undefined },
  ];
  const [entries, notes] = await Promise.all([
    category === "note" ? [] : readEntries(domainId, category, before, limit + 1),
    category && category !== "note"
      ? []
      : db().domainNote.findMany({
          where: { domainId, OR: earlier },
          orderBy: [{ createdAt: "desc" }, { id: "desc" }],
          take: limit + 1,
        }),
  ]);
  const items: Item[] = [
    ...entries.map(presentEntry),
    ...notes.map((note) => ({ ...presentNote(actor, note), occurredAt: note.createdAt, tie: NOTE_TIE })),
  ].sort((a, b) => b.occurredAt.getTime() - a.occurredAt.getTime());
  return toPage(items, limit, ({ occurredAt, tie, id }) => [occurredAt.toISOString(), tie, id]);
}
