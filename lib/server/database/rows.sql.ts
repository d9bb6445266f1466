import type pg from "pg";
import { liftTimeLimits } from "@/lib/infra/db/session.sql";
import { quote } from "./tables.sql";

export type TextRow = (string | null)[];

const BATCH_ROWS = 1000;
const BATCH_BYTES = 8_000_000;
const SMALL_ROW_BYTES = BATCH_BYTES / BATCH_ROWS;

/** Makes values read and write the same as text on any server, and lifts the time limits, for this transaction. */
export async function usePortableText(client: pg.ClientBase): Promise<void> {
  await client.query(`SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = 'ISO, YMD'; SET LOCAL IntervalStyle = 'postgres';
    SET LOCAL bytea_output = 'hex'; SET LOCAL extra_float_digits = 3`);
  await liftTimeLimits(client);
}

/** Groups the addresses of large rows, so that no group is much larger than one batch or one row. */
function groupBySize(rows: TextRow[]): string[][] {
  const groups: string[][] = [];
  let bytes = Infinity;
  for (const [address, size] of rows) {
    if (bytes + Number(size) > BATCH_BYTES) {
      groups.push([]);
      bytes = 0;
    }
    bytes += Number(size);
    groups.at(-1)?.push(address ?? "");
  }
  return groups;
}

/**
 * Reads columns of a table as text, a batch at a time and in no particular order. Runs inside the caller's transaction.
 *
 * A row may be a few bytes or a whole upload, so a number of rows does not limit memory. The cursor therefore returns
 * only the address (ctid) and size of a large row, and large rows are then fetched a few at a time.
 */
export async function* readBatches(client: pg.ClientBase, table: string, columns: string[]): AsyncGenerator<TextRow[]> {
  const aliases = columns.map((_, index) => `c${index}`);
  const asText = columns.map((name, index) => `${quote(name)}::text AS c${index}`).join();
  const size = aliases.map((alias) => `coalesce(octet_length(${alias}), 0)`).join(" + ");
  // OFFSET 0 keeps PostgreSQL from converting a value again for each use of it.
  await client.query(`DECLARE batches NO SCROLL CURSOR FOR
    SELECT address, size, ${aliases.map((alias) => `CASE WHEN size <= ${SMALL_ROW_BYTES} THEN ${alias} END`).join()}
    FROM (SELECT *, ${size} AS size FROM (SELECT ctid AS address, ${asText} FROM ONLY ${quote(table)} OFFSET 0) converted OFFSET 0) sized`);
  const isLarge = ([, bytes]: TextRow): boolean => Number(bytes) > SMALL_ROW_BYTES;
  for (;;) {
    const { rows } = await client.query<TextRow>({ text: `FETCH ${BATCH_ROWS} FROM batches`, rowMode: "array" });
    if (rows.length === 0) break;
    yield rows.filter((row) => !isLarge(row)).map((row) => row.slice(2));
    for (const addresses of groupBySize(rows.filter(isLarge))) {
      const text = `SELECT ${asText} FROM ONLY ${quote(table)} WHERE ctid = ANY($1::tid[])`;
      yield (await client.query<TextRow>({ text, values: [addresses], rowMode: "array" })).rows;
    }
  }
  await client.query("CLOSE batches");
}

/** Makes the rest of the transaction see the database as it is at one instant. */
export async function useSnapshot(client: pg.ClientBase): Promise<void> {
  await client.query("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY");
}

/** Replaces one column's value in the rows at these addresses. */
export async function updateBytes(
  client: pg.ClientBase,
  { table, column, addresses }: { table: string; column: string; addresses: string[] },
  values: Buffer[],
): Promise<void> {
  await client.query(
    `UPDATE ${quote(table)} AS stored SET ${quote(column)} = fresh.value
     FROM unnest($1::tid[], $2::bytea[]) AS fresh(address, value)
     WHERE stored.ctid = ANY($1::tid[]) AND stored.ctid = fresh.address`,
    [addresses, values],
  );
}
