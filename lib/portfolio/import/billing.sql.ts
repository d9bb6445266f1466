import { SAME_EXPIRY } from "@/lib/core/state/ranks";
import { Prisma } from "@/lib/generated/prisma/client";
import type { Transaction } from "@/lib/infra/db/transaction";
import type { DifferenceList, ImportRow } from "@/lib/shared/model/imports";
import type { KnownDomain } from "./changes.sql";
import type { Difference } from "./schemas";

interface BillingComparison {
  add(rows: readonly ImportRow[], known: ReadonlyMap<string, KnownDomain>): Promise<void>;
  /** Adds what no row named, and gives the length of each list. */
  finish(): Promise<Record<DifferenceList, number>>;
}

function differenceOf({ name, expiresOn, customer }: ImportRow, known: KnownDomain | undefined): Difference[] {
  const provider = known?.provider;
  const difference = {
    name,
    customer: customer ?? known?.customer ?? null,
    billedExpiry: expiresOn ?? null,
    heldExpiry: provider?.expiresOn ?? null,
    connectionName: provider?.connectionName ?? null,
  };
  if (!provider || !known.inPortfolio) return [{ ...difference, list: "not_held" }];
  const gap = expiresOn && provider.expiresOn ? Date.parse(expiresOn) - Date.parse(provider.expiresOn) : 0;
  return Math.abs(gap) > SAME_EXPIRY ? [{ ...difference, list: "dates_differ" }] : [];
}

/**
 * Compares a billing export with what the connections hold, before the file has changed anything. It replaces the
 * workspace's earlier comparison.
 */
export async function startComparison(
  tx: Transaction,
  workspaceId: string,
  importId: string,
): Promise<BillingComparison> {
  await tx.billingDifference.deleteMany({ where: { import: { workspaceId } } });
  await tx.import.updateMany({ where: { workspaceId }, data: { comparison: Prisma.DbNull } });
  const billedAndKnown: string[] = [];
  const counts = { not_held: 0, not_billed: 0, dates_differ: 0 };
  return {
    async add(rows, known) {
      for (const { name } of rows) if (known.get(name)?.provider) billedAndKnown.push(name);
      const found = rows.flatMap((row) => differenceOf(row, known.get(row.name)));
      const added = await tx.query<{ list: DifferenceList }>(
        `INSERT INTO "BillingDifference" ("importId", list, name, customer, "billedExpiry", "heldExpiry", "connectionName")
         SELECT $1, list, name, customer, "billedExpiry", "heldExpiry", "connectionName"
         FROM json_populate_recordset(NULL::"BillingDifference", $2) ON CONFLICT DO NOTHING RETURNING list`,
        [importId, JSON.stringify(found)],
      );
      for (const { list } of added.rows) counts[list]++;
    },
    async finish() {
      const { rowCount } = await tx.query(
        `INSERT INTO "BillingDifference" ("importId", list, name, customer, "heldExpiry", "connectionName")
         SELECT $1, 'not_billed', d.name, d.customer, d."expiresOn", c.name
         FROM "Domain" d JOIN "Connection" c ON c.id = d."connectionId"
         WHERE d."workspaceId" = $2 AND d."inPortfolio" AND d.status <> 'pending'
           AND NOT EXISTS (SELECT FROM unnest($3::text[]) AS billed(name) WHERE billed.name = d.name)`,
        [importId, workspaceId, billedAndKnown],
      );
      return { ...counts, not_billed: rowCount ?? 0 };
    },
  };
}
