import type pg from "pg";
import { encrypt, decrypt } from "@/lib/infra/runtime/crypto";
import { replaceKeyCheck } from "./secret-key";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { inClientTransaction } from "@/lib/infra/db/sql";
import { listTables, quote, readBatches, usePortableText, withoutTriggers } from "@/lib/server/database/tables.sql";

interface OpenedBatch {
  table: string;
  column: string;
  /** Each row's physical address, which holds until that row is updated. */
  places: string[];
  values: Buffer[];
}

/** Decrypts every `Bytes` column of every table, a batch at a time. Runs inside the caller's transaction. */
export async function* decryptAllValues(client: pg.ClientBase, secret: string): AsyncGenerator<OpenedBatch> {
  for (const { name: table, columns } of await listTables(client)) {
    for (const { name: column } of columns.filter(({ type }) => type === "bytea")) {
      const query = `SELECT ctid::text, encode(${quote(column)}, 'hex') FROM ${quote(table)} WHERE length(${quote(column)}) > 0`;
      for await (const rows of readBatches(client, query)) {
        let values: Buffer[];
        try {
          values = rows.map(([, hex]) => decrypt(Buffer.from(hex ?? "", "hex"), secret));
        } catch {
          throw new OperatorError(
            `Restore from a backup: a value in ${table}.${column} does not open with the secret key, so nothing was changed.`,
          );
        }
        yield { table, column, places: rows.map(([place]) => place ?? ""), values };
      }
    }
  }
}

/** Moves everything from one key to another in one transaction. Returns the number of values. */
export async function reencrypt(client: pg.ClientBase, from: string, to: string): Promise<number> {
  let count = 0;
  await inClientTransaction(client, async () => {
    await usePortableText(client);
    await withoutTriggers(client, await listTables(client), async () => {
      for await (const { table, column, places, values } of decryptAllValues(client, from)) {
        await client.query(
          `UPDATE ${quote(table)} AS stored SET ${quote(column)} = fresh.value
           FROM unnest($1::tid[], $2::bytea[]) AS fresh(place, value)
           WHERE stored.ctid = ANY($1::tid[]) AND stored.ctid = fresh.place`,
          [places, values.map((value) => encrypt(value, to))],
        );
        count += values.length;
      }
    });
    await replaceKeyCheck(client, to);
  });
  return count;
}
