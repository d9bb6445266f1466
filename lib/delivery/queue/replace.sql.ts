import type { Db } from "@/lib/infra/db/database";

/**
 * Lets these deliveries take the place of earlier ones of the same event and destination: of those that were missed
 * at once, and of those that await a retry only when the new one has got through.
 */
export async function replaceEarlier(tx: Db, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  // OFFSET 0 keeps the look-up on the event's index, whatever the statistics say just after a large insert.
  await tx.$executeRaw`
    UPDATE "Delivery" AS delivery SET
      "replacedById" = later.id,
      status = CASE WHEN delivery.status = 'pending' THEN 'skipped' ELSE delivery.status END,
      cause = CASE WHEN delivery.status = 'pending' THEN 'A replay delivered it first.' ELSE delivery.cause END,
      "finishedAt" = coalesce(delivery."finishedAt", now())
    FROM "Delivery" AS later, LATERAL (SELECT * FROM "Delivery" WHERE "eventId" = later."eventId" OFFSET 0) AS earlier
    WHERE later.id = ANY(${ids}) AND delivery.id = earlier.id AND delivery.status <> 'succeeded'
      AND earlier."destinationId" = later."destinationId" AND earlier.id < later.id AND earlier."replacedById" IS NULL
      AND (earlier.status <> 'pending' OR (earlier."attemptCount" > 0 AND later.status = 'succeeded'))`;
}
