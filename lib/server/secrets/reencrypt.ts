import type pg from "pg";
import { decrypt, encrypt } from "@/lib/infra/runtime/crypto";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { readBatches, updateBytes, usePortableText } from "../database/rows.sql";
import { listTables, withoutTriggers } from "../database/tables.sql";
import { replaceKeyCheck } from "./secret-key";

interface DecryptedBatch {
  table: string;
  column: string;
  /** Each row's physical address, which is valid until that row is updated. */
  addresses: string[];
  values: Buffer[];
}

/** Decrypts every `Bytes` column of every table, a batch at a time. Runs in the caller's transaction, with portable text. */
export async function* decryptAllValues(client: pg.ClientBase, secret: string): AsyncGenerator<DecryptedBatch> {
  for (const { name: table, columns } of await listTables(client)) {
    for (const { name: column } of columns.filter(({ type }) => type === "bytea")) {
      for await (const batch of readBatches(client, table, ["ctid", column])) {
        // As text, bytes are `\x` and then hex digits.
        const rows = batch.flatMap(([address, text]) => (address && text && text !== "\\x" ? { address, text } : []));
        if (rows.length === 0) continue;
        let values: Buffer[];
        try {
          values = rows.map(({ text }) => decrypt(Buffer.from(text.slice(2), "hex"), secret));
        } catch {
          throw new OperatorError(
            `Restore from a backup: a value in ${table}.${column} does not open with the secret key, so nothing was changed.`,
          );
        }
        yield { table, column, addresses: rows.map(({ address }) => address), values };
      }
    }
  }
}

/** Moves everything from one key to another, inside the caller's transaction. Returns the number of values. */
export async function reencrypt(client: pg.ClientBase, from: string, to: string): Promise<number> {
  let count = 0;
  await usePortableText(client);
  await withoutTriggers(client, await listTables(client), async () => {
    for await (const batch of decryptAllValues(client, from)) {
      const encrypted = batch.values.map((value) => encrypt(value, to));
      await updateBytes(client, batch, encrypted);
      count += encrypted.length;
    }
  });
  await replaceKeyCheck(client, to);
  return count;
}
