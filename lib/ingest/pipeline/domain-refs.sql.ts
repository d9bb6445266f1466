import { pool } from "@/lib/infra/db/database";
import type { Transaction } from "@/lib/infra/db/transaction";

/** A provider's id for a domain. A null name means that the provider no longer knows it. */
export interface DomainRef {
  connectionId: string;
  ref: string;
  name: string | null;
}

const MAX_REF_LENGTH = 200;

export function isUsableRef(ref: string | undefined): ref is string {
  return ref !== undefined && ref.length <= MAX_REF_LENGTH && /^[\x20-\x7e]+$/.test(ref);
}

export function refKey({ connectionId, ref }: Omit<DomainRef, "name">): string {
  return `${connectionId} ${ref}`;
}

// Those already known are left out first, since a conflict would lock their rows.
const UPSERT = `
  INSERT INTO "DomainRef" AS known ("connectionId", ref, name)
  SELECT "connectionId", ref, name FROM json_to_recordset($1) AS given("connectionId" text, ref text, name text)
  WHERE (SELECT name FROM "DomainRef" WHERE ("connectionId", ref) = (given."connectionId", given.ref)) IS DISTINCT FROM given.name
    OR given.name IS NULL
  ORDER BY 1, 2
  ON CONFLICT ("connectionId", ref) DO UPDATE SET name = excluded.name
  WHERE excluded.name IS NOT NULL AND known.name IS DISTINCT FROM excluded.name`;

function distinctRefs(refs: readonly DomainRef[]): DomainRef[] {
  return [...new Map(refs.filter(({ ref }) => isUsableRef(ref)).map((ref) => [refKey(ref), ref])).values()];
}

export async function rememberRefs(refs: readonly DomainRef[]): Promise<void> {
  if (refs.length > 0) await pool().query(UPSERT, [JSON.stringify(distinctRefs(refs))]);
}

/** As `rememberRefs`, within a transaction and without waiting for it. */
export function queueRefs(tx: Transaction, refs: readonly DomainRef[]): void {
  if (refs.length > 0) tx.queueWrite(UPSERT, [JSON.stringify(distinctRefs(refs))]);
}

/** Names by `refKey`, for those of `wanted` that were seen before. */
export async function loadKnownRefs(
  tx: Transaction,
  wanted: readonly Omit<DomainRef, "name">[],
): Promise<Map<string, string | null>> {
  if (wanted.length === 0) return new Map();
  const { rows } = await tx.query<DomainRef>(
    `SELECT * FROM "DomainRef" JOIN json_to_recordset($1) AS wanted("connectionId" text, ref text) USING ("connectionId", ref)`,
    [JSON.stringify(wanted)],
  );
  return new Map(rows.map((row) => [refKey(row), row.name]));
}

/** By event key, the domain of each of these events that is already stored with one. */
export async function loadStoredNames(tx: Transaction, keys: readonly string[]): Promise<Map<string, string>> {
  if (keys.length === 0) return new Map();
  const { rows } = await tx.query<{ key: string; name: string }>(
    `SELECT replace(key::text, '-', '') AS key, domains[1] AS name
     FROM "EventKey" JOIN "Event" ON "Event".id = "eventId" WHERE key = ANY($1::uuid[]) AND cardinality(domains) = 1`,
    [keys],
  );
  return new Map(rows.map(({ key, name }) => [key, name]));
}
