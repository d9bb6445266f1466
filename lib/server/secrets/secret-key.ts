import { rmSync } from "node:fs";
import path from "node:path";
import type pg from "pg";
import { deriveKey } from "@/lib/infra/runtime/crypto";
import { keptSecret, readSecret, writeSecret } from "./files";
import { hasTable } from "@/lib/server/database/migrations";
import { dataDir } from "@/lib/infra/runtime/paths";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";

const CHECK = "secretKeyCheck";

/** Tells keys apart without giving one away. */
export function keyCheck(secret: string): string {
  return deriveKey("check", secret).toString("hex");
}

export function keyFile(): string {
  return path.join(dataDir(), "secret-key");
}

/** The check of the key that this database was set up with. A new database has none. */
export async function storedKeyCheck(client: pg.ClientBase): Promise<string | undefined> {
  if (!(await hasTable(client, "Installation"))) return undefined;
  const { rows } = await client.query<{ value: string }>(`SELECT value FROM "Installation" WHERE key = $1`, [CHECK]);
  return rows[0]?.value;
}

/** Puts a rotated key in the place of the old one. */
export function adoptKey(secret: string): void {
  writeSecret(dataDir(), "secret-key", secret);
  rmSync(`${keyFile()}.next`, { force: true });
}

/** The key that matches `check`, from the setting or the data folder. Any other is refused. */
export function matchingKey(check: string): string {
  const given = settings().secretKey;
  const secret = given ?? readSecret(dataDir(), "secret-key");
  if (secret && keyCheck(secret) === check) return secret;

  // A rotation that was cut off after its commit left the new key beside the old one.
  const rotated = given ? undefined : readSecret(dataDir(), "secret-key.next");
  if (rotated && keyCheck(rotated) === check) {
    adoptKey(rotated);
    return rotated;
  }
  const found = given ? "the one given is another" : `${keyFile()} ${secret ? "holds another" : "does not exist"}`;
  throw new OperatorError(
    `Set SECRET_KEY to the key that this data was encrypted with: ${found}, so nothing was changed.`,
  );
}

/** Ties a new database to this process's key, unless another process was first. Returns the key in force. */
export async function establishKey(client: pg.ClientBase): Promise<string> {
  const check = await storedKeyCheck(client);
  if (check) return matchingKey(check);
  const secret = settings().secretKey ?? keptSecret(dataDir(), "secret-key");
  await client.query(`INSERT INTO "Installation" (key, value) VALUES ($1, $2) ON CONFLICT DO NOTHING`, [
    CHECK,
    keyCheck(secret),
  ]);
  return establishKey(client);
}

export async function replaceKeyCheck(client: pg.ClientBase, secret: string): Promise<void> {
  await client.query(`UPDATE "Installation" SET value = $2 WHERE key = $1`, [CHECK, keyCheck(secret)]);
}
