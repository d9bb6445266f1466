import type { Event } from "@/lib/generated/prisma/client";
import { loadProblems } from "@/lib/core/problems/read";
import { maskSecrets, maskWording } from "@/lib/providers/shared/masking";
import type { Detail } from "@/lib/shared/model/events";
import { loadEventExtras } from "./present.sql";
import { eventSchema, type ApiEvent, type ApiEventWithPayload } from "./schemas";

/** For Prisma's `omit`: the columns that a list has no use for. */
export const HEAVY_COLUMNS = { payload: true, search: true, words: true, routing: true } as const;

export type EventRow = Omit<Event, keyof typeof HEAVY_COLUMNS>;

/** Rows as the API gives them, with their connection's name, their problems and the state of their provider ACK. */
export async function presentEvents(rows: readonly EventRow[]): Promise<ApiEvent[]> {
  if (rows.length === 0) return [];
  const extras = await loadEventExtras(rows);
  const problems = await loadProblems(extras.flatMap(({ problemIds }) => problemIds));
  return rows.map((row, index) =>
    eventSchema.parse({
      ...row,
      ...maskWording(row.summary, row.details as unknown as Detail[]),
      ...extras[index],
      notes: extras[index]?.notes.map((note) => ({ ...note, createdAt: new Date(note.createdAt) })),
      problems: extras[index]?.problemIds.flatMap((id) => problems.get(id) ?? []),
    }),
  );
}

/** Payloads are stored masked, and are masked again here because an earlier release knew fewer secrets. */
export async function presentWithPayloads(
  rows: readonly (EventRow & Pick<Event, "payload">)[],
): Promise<ApiEventWithPayload[]> {
  return (await presentEvents(rows)).map((event, index) => ({ ...event, payload: maskSecrets(rows[index]?.payload) }));
}
