import type { Queryable, Transaction } from "@/lib/infra/db/transaction";
import { MAX_TAGS } from "@/lib/core/domains/filter";
import { LOCK_IN_ORDER } from "@/lib/core/state/domains.sql";
import type { ImportRow } from "@/lib/shared/model/imports";

/** What a file is believed about only where no provider holds the name. */
const FILED = ["renewBy", "autoRenew", "status", "registrar"] as const;

export interface KnownDomain {
  name: string;
  inPortfolio: boolean;
  expiresOn: string | null;
  /** What files and people last stated, which a provider may have overruled. Null if they never named it. */
  filed: Partial<Record<(typeof FILED)[number] | "expiresOn", string | boolean | null>> | null;
  /** The connection that has it now or had it last, with the expiry that it states. */
  provider: { connectionName: string; expiresOn: string | null } | null;
  tags: string[];
  customer: string | null;
}

export async function knownDomains(
  tx: Queryable,
  workspaceId: string,
  names: readonly string[],
): Promise<Map<string, KnownDomain>> {
  // One index look-up a name, whatever the planner believes of a table that an import is filling.
  const found = await tx.query<KnownDomain>(
    `SELECT d.name, d."inPortfolio", d."expiresOn", d.tags, d.customer,
       (SELECT json_build_object('expiresOn', "expiresOn", 'renewBy', marks #> '{renewBy,0,value}', 'autoRenew', "autoRenew",
                 'status', status, 'registrar', marks #> '{registrar,0,value,name}')
        FROM "Holding" WHERE "domainId" = d.id AND "connectionId" = '') AS filed,
       (SELECT json_build_object('connectionName', c.name, 'expiresOn', h."expiresOn")
        FROM "Holding" h JOIN "Connection" c ON c.id = h."connectionId"
        WHERE h."domainId" = d.id AND h."connectionId" = d."connectionId") AS provider
     FROM unnest($2::text[]) AS wanted(name),
       LATERAL (SELECT * FROM "Domain" WHERE "workspaceId" = $1 AND name = wanted.name LIMIT 1) d`,
    [workspaceId, names],
  );
  return new Map(found.rows.map((domain) => [domain.name, domain]));
}

/** Whether a row names a domain that is not in the portfolio, or states something of it that is new. */
export function isNews(row: ImportRow, known: KnownDomain | undefined): boolean {
  if (!known?.inPortfolio) return true;
  const differs = (field: keyof NonNullable<KnownDomain["filed"]>): boolean =>
    row[field] !== undefined && row[field] !== known.filed?.[field];
  if (known.provider) return differs("expiresOn") && row.expiresOn !== known.expiresOn;
  return differs("expiresOn") || FILED.some(differs);
}

/** A subdomain that is already watched was meant: the list of suffixes does not know every registry. */
export function isWatched(known: KnownDomain | undefined): boolean {
  return Boolean(known?.inPortfolio || known?.filed);
}

export function relabels({ tags, customer }: ImportRow, known: KnownDomain): boolean {
  return tags.some((tag) => !known.tags.includes(tag)) || (customer !== undefined && customer !== known.customer);
}

/** Adds each row's tags, as far as there is room, and sets its customer. A name must come once in `rows`. */
export async function applyLabels(tx: Transaction, workspaceId: string, rows: readonly ImportRow[]): Promise<void> {
  const labelled = rows.filter(({ tags, customer }) => tags.length > 0 || customer);
  if (labelled.length === 0) return;
  await tx.query(
    `WITH locked AS (
       SELECT d.id, given.tags, given.customer
       FROM json_to_recordset($2) AS given(name text, tags text[], customer text),
         LATERAL (SELECT id FROM "Domain" WHERE "workspaceId" = $1 AND name = given.name LIMIT 1) found
         JOIN "Domain" d USING (id)
       ${LOCK_IN_ORDER})
     UPDATE "Domain" d SET customer = coalesce(locked.customer, d.customer),
       tags = ARRAY(SELECT tag FROM (
         SELECT tag FROM unnest(d.tags || locked.tags) WITH ORDINALITY AS listed(tag, place)
         GROUP BY tag ORDER BY min(place) LIMIT ${MAX_TAGS}) kept ORDER BY tag)
     FROM locked WHERE d.id = locked.id`,
    [workspaceId, JSON.stringify(labelled)],
  );
}
