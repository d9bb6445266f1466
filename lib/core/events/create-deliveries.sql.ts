import { signal } from "@/lib/infra/db/signals";
import type { Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { hasDelivery, OWNERS, type Routing } from "@/lib/shared/model/routing";
import { nextDigestAt } from "./routing/digest-time";
import type { Audience } from "./routing/route";

/** Writes the deliveries that routing calls for. One to a destination that is turned off is kept as skipped. */
export function createDeliveries(
  tx: Transaction,
  routed: readonly { event: { id: string }; routing: Routing }[],
  { recipients }: Audience,
): void {
  const forOwners = routed.filter(({ routing }) => routing[OWNERS]).map(({ event }) => event.id);
  if (forOwners.length > 0)
    tx.queueWrite(`INSERT INTO "OwnerAlert" ("eventId") SELECT unnest($1::text[]) ON CONFLICT DO NOTHING`, [forOwners]);

  const rows = recipients.flatMap((recipient) => {
    let digestAt: Date | undefined;
    return routed.flatMap(({ event, routing }) => {
      const reason = routing[recipient.id];
      if (!hasDelivery(reason)) return [];
      const dueAt =
        reason === "digest" ? (digestAt ??= nextDigestAt(recipient, recipient.timeZone, new Date())) : undefined;
      return [
        {
          id: newId("dlv"),
          workspaceId: recipient.workspaceId,
          eventId: event.id,
          destinationId: recipient.id,
          skipped: reason === "disabled",
          dueAt,
        },
      ];
    });
  });
  if (rows.length === 0) return;
  tx.queueWrite(
    `INSERT INTO "Delivery" (id, "workspaceId", "eventId", "destinationId", "dueAt", status, cause, "finishedAt")
     SELECT id, "workspaceId", "eventId", "destinationId", coalesce("dueAt", date_trunc('milliseconds', now())),
            CASE WHEN skipped THEN 'skipped' ELSE 'pending' END,
            CASE WHEN skipped THEN 'The destination was turned off.' END, CASE WHEN skipped THEN now() END
     FROM json_to_recordset($1) AS delivery(id text, "workspaceId" text, "eventId" text, "destinationId" text, "dueAt" timestamptz, skipped boolean)`,
    [JSON.stringify(rows)],
  );
  for (const workspaceId of new Set(rows.map((row) => row.workspaceId))) signal("deliveries", workspaceId, tx);
}
