import type { Queryable, Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import { entryFor } from "./catalogue";
import { nextDigestAt } from "./digest-time";
import type { Routing } from "@/lib/shared/model/routing";
import type { Audience, Recipient, Routable } from "./route";

interface AudienceRow {
  recipients: Recipient[] | null;
  rules: Record<string, boolean> | null;
  domains: Record<string, { muted: boolean; tags: string[] }> | null;
}

/** Read for every batch and never cached, so that a toggle takes effect on the next event. */
export async function loadAudience(tx: Queryable, events: readonly Routable[]): Promise<Audience> {
  const distinct = (pick: (event: Routable) => string | string[] | null): (string | null)[] => [
    ...new Set(events.flatMap(pick)),
  ];
  const { rows } = await tx.query<AudienceRow>(
    `SELECT
       (SELECT json_agg(recipient) FROM (
          SELECT destination.id, "workspaceId", enabled, "notifyOn", "minSeverity", "domainPatterns", tags, schedule, "digestHour", "timeZone"
          FROM "Destination" AS destination JOIN "Workspace" AS workspace ON workspace.id = "workspaceId"
          WHERE "workspaceId" = ANY($1)) AS recipient) AS recipients,
       (SELECT json_object_agg(concat_ws(' ', "connectionId", type, "destinationId"), enabled)
        FROM "NotificationRule" WHERE "connectionId" = ANY($2) AND type = ANY($3)) AS rules,
       (SELECT json_object_agg("workspaceId" || ' ' || name, json_build_object('muted', ("mutedUntil" > now()) IS TRUE, 'tags', coalesce(tags, '{}')))
        FROM "Domain" WHERE "workspaceId" = ANY($1) AND name = ANY($4) AND ("mutedUntil" > now() OR tags <> '{}')) AS domains`,
    [
      distinct((event) => event.workspaceId),
      distinct((event) => event.connectionId),
      distinct((event) => entryFor(event.provider, event.type).type),
      distinct((event) => event.domains),
    ],
  );
  const [row] = rows;
  return {
    recipients: row?.recipients ?? [],
    rules: new Map(Object.entries(row?.rules ?? {})),
    domains: new Map(Object.entries(row?.domains ?? {})),
  };
}

/** Writes the deliveries that routing calls for. One to a destination that is switched off is kept as skipped. */
export function createDeliveries(
  tx: Transaction,
  routed: readonly { event: { id: string }; routing: Routing }[],
  { recipients }: Audience,
): void {
  const rows = recipients.flatMap((recipient) => {
    let digestAt: Date | undefined;
    return routed.flatMap(({ event, routing }) => {
      const reason = routing[recipient.id];
      if (reason !== "notified" && reason !== "digest" && reason !== "disabled") return [];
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
            CASE WHEN skipped THEN 'The destination was switched off.' END, CASE WHEN skipped THEN now() END
     FROM json_to_recordset($1) AS delivery(id text, "workspaceId" text, "eventId" text, "destinationId" text, "dueAt" timestamptz, skipped boolean)`,
    [JSON.stringify(rows)],
  );
  for (const workspaceId of new Set(rows.map((row) => row.workspaceId))) signal("deliveries", workspaceId, tx);
}
