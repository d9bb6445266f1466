import type { Queryable, Transaction } from "@/lib/infra/db/transaction";
import { MAX_TAGS } from "@/lib/core/domains/filter";
import { LOCK_IN_ORDER } from "@/lib/core/state/domains.sql";
import type { ImportRow } from "@/lib/shared/model/imports";

export interface KnownDomain {
  name: string;
  inPortfolio: boolean;
  expiresOn: string | null;
  /** What a file last stated, which a provider may have overruled. */
  importedExpiry: string | null;
  tags: string[];
  customer: string | null;
}

export async function knownDomains(
  tx: Queryable,
  workspaceId: string,
  rows: readonly ImportRow[],
): Promise<Map<string, KnownDomain>> {
  // One index look-up a name, whatever the planner believes of a table that an import is filling.
  const found = await tx.query<KnownDomain>(
    `SELECT d.name, d."inPortfolio", d."expiresOn", d.tags, d.customer,
       (SELECT "expiresOn" FROM "Holding" WHERE "domainId" = d.id AND "connectionId" = '') AS "importedExpiry"
     FROM unnest($2::text[]) AS wanted(name),
       LATERAL (SELECT * FROM "Domain" WHERE "workspaceId" = $1 AND name = wanted.name LIMIT 1) d`,
    [workspaceId, rows.map(({ name }) => name)],
  );
  return new Map(found.rows.map((domain) => [domain.name, domain]));
}

/** Whether a row names a domain that is not in the portfolio, or gives an expiry that is new. */
export function isNews({ expiresOn }: ImportRow, known: KnownDomain | undefined): boolean {
  return (
    !known?.inPortfolio ||
    (expiresOn !== undefined && expiresOn !== known.expiresOn && expiresOn !== known.importedExpiry)
  );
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
