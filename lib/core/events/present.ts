import type { Event } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { maskSecrets, maskWording } from "@/lib/providers/shared/masking";
import type { Detail } from "@/lib/shared/model/events";
import { eventSchema, type ApiEvent, type ApiEventWithPayload } from "./schemas";

/** For Prisma's `omit`: the columns that a list has no use for. */
export const HEAVY_COLUMNS = { payload: true, search: true, words: true, routing: true } as const;

export type EventRow = Omit<Event, keyof typeof HEAVY_COLUMNS>;

/** Rows as the API gives them, with their connection's name and the state of their provider ACK. */
export async function presentEvents(rows: readonly EventRow[]): Promise<ApiEvent[]> {
  if (rows.length === 0) return [];
  const found = await db().$queryRaw<{ name: string | null; state: string | null }[]>`
    SELECT connection.name, item.state
    FROM unnest(${rows.map((row) => row.connectionId ?? "")}::text[], ${rows.map((row) => row.externalId ?? "")}::text[])
      WITH ORDINALITY AS event("connectionId", "externalId", place)
    LEFT JOIN "Connection" AS connection ON connection.id = event."connectionId"
    LEFT JOIN "QueueItem" AS item USING ("connectionId", "externalId")
    ORDER BY place`;
  return rows.map((row, index) =>
    eventSchema.parse({
      ...row,
      ...maskWording(row.summary, row.details as unknown as Detail[]),
      connectionName: found[index]?.name ?? null,
      providerAck: found[index]?.state ?? "none",
    }),
  );
}

/** Payloads are stored masked, and are masked again here because an earlier release knew fewer secrets. */
export async function presentWithPayloads(
  rows: readonly (EventRow & Pick<Event, "payload">)[],
): Promise<ApiEventWithPayload[]> {
  return (await presentEvents(rows)).map((event, index) => ({ ...event, payload: maskSecrets(rows[index]?.payload) }));
}
