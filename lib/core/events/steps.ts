import { z } from "zod";
import { readCursor, toCursor } from "@/lib/infra/db/paging";
import { ApiError } from "@/lib/shared/errors";
import { DAY } from "@/lib/shared/text/dates";
import { lastPosition } from "./read";

/** What the first step of a change fixes for the later ones, and how far they have got. */
export interface Run {
  /** Every step acknowledges with this time, so that one undo finds them all. */
  startedAt: Date;
  /** Events recorded after this position are left alone. */
  upTo: number;
  /** The last event of the step before. */
  last?: { occurredAt: Date; id: string };
}

const time = z.iso.datetime().transform((written) => new Date(written));
const cursorShape = z.tuple([time, z.int().min(0), time, z.string()]);

/** The run that a cursor continues, or a new one. */
export async function openRun(workspaceId: string, cursor: string | undefined, upTo?: number): Promise<Run> {
  const keys = readCursor(cursor, cursorShape);
  if (!keys) return { startedAt: new Date(), upTo: upTo ?? (await lastPosition(workspaceId)) };
  const [startedAt, position, occurredAt, id] = keys;
  // An old cursor would backdate what it acknowledges.
  if (Math.abs(Date.now() - startedAt.getTime()) > DAY)
    throw new ApiError("bad_request", "That cursor has expired.", { cursor: "Start again without it." });
  return { startedAt, upTo: position, last: { occurredAt, id } };
}

export function cursorAfter({ startedAt, upTo }: Run, last: Run["last"]): string | null {
  return last ? toCursor([startedAt.toISOString(), upTo, last.occurredAt.toISOString(), last.id]) : null;
}
