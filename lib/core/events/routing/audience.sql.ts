import type { Queryable } from "@/lib/infra/db/transaction";
import { decryptJson } from "@/lib/infra/runtime/crypto";
import { isReadByPeople, type DestinationKindId } from "@/lib/shared/model/destinations";
import { entryFor } from "./catalogue";
import type { Audience, Recipient, Routable } from "./route";

interface RecipientRow extends Omit<Recipient, "readByPeople"> {
  kind: DestinationKindId;
  /** Encrypted, in hex. Read only for email, whose format says who reads it. */
  config: string | null;
}

interface AudienceRow {
  recipients: RecipientRow[] | null;
  rules: Record<string, boolean> | null;
  domains: Record<string, { muted: boolean; tags: string[] }> | null;
}

function toRecipient({ kind, config, ...row }: RecipientRow): Recipient {
  const settings = config ? (decryptJson(Buffer.from(config, "hex")) as Record<string, unknown>) : {};
  return { ...row, readByPeople: isReadByPeople(kind, settings) };
}

/** Read for every batch and never cached, so that a toggle takes effect on the next event. */
export async function loadAudience(tx: Queryable, events: readonly Routable[]): Promise<Audience> {
  const distinct = (pick: (event: Routable) => string | string[] | null): (string | null)[] => [
    ...new Set(events.flatMap(pick)),
  ];
  const { rows } = await tx.query<AudienceRow>(
    `SELECT
       (SELECT json_agg(recipient) FROM (
          SELECT destination.id, "workspaceId", enabled, "notifyOn", "minSeverity", "domainPatterns", tags, schedule, "digestHour", "timeZone",
                 kind, CASE WHEN kind = 'email' THEN encode(config, 'hex') END AS config,
                 kind = 'passthrough' AS "passThrough", ("failingSince" IS NOT NULL OR "heldUntil" > now()) IS TRUE AS failing
          FROM "Destination" AS destination JOIN "Workspace" AS workspace ON workspace.id = "workspaceId"
          WHERE "workspaceId" = ANY($1)) AS recipient) AS recipients,
       (SELECT json_object_agg(concat_ws(' ', scope, type, "destinationId"), enabled) FROM (
          SELECT "connectionId" AS scope, type, "destinationId", enabled FROM "NotificationRule" WHERE "connectionId" = ANY($2)
          UNION ALL
          SELECT "workspaceId", type, "destinationId", enabled FROM "WorkspaceNotificationRule" WHERE "workspaceId" = ANY($1)
        ) AS rule WHERE type = ANY($3)) AS rules,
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
    recipients: row?.recipients?.map(toRecipient) ?? [],
    rules: new Map(Object.entries(row?.rules ?? {})),
    domains: new Map(Object.entries(row?.domains ?? {})),
  };
}
