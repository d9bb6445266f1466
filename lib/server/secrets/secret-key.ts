import { rmSync } from "node:fs";
import path from "node:path";
import type pg from "pg";
import { deriveKey } from "@/lib/infra/runtime/crypto";
import { dataDir } from "@/lib/infra/runtime/paths";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";
import { readFact, writeFact, writeFactIfMissing } from "../database/installation.sql";
import { hasTable } from "../database/ledger.sql";
import { readOrCreateSecret, readSecret, writeSecret, type SecretName } from "./files";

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
  return (await hasTable(client, "Installation")) ? readFact(client, CHECK) : undefined;
}

/** The key from the setting, or else from the data folder. */
export function configuredKey(): string | undefined {
  return settings().secretKey ?? readSecret(dataDir(), "secret-key");
}

function oldKeyName(check: string): SecretName {
  return `secret-key.old-${check.slice(0, 12)}`;
}

export function oldKeyFile(check: string): string {
  return path.join(dataDir(), oldKeyName(check));
}

/** The replaced key that matches `check`, if the data folder has it. */
export function findOldKey(check: string): string | undefined {
  const secret = readSecret(dataDir(), oldKeyName(check));
  return secret && keyCheck(secret) === check ? secret : undefined;
}

/** A key is never overwritten without a copy, since it may be the only one that opens some backup. */
function writeKey(name: "secret-key" | "secret-key.next", secret: string): void {
  const previous = readSecret(dataDir(), name);
  if (previous && previous !== secret) writeSecret(dataDir(), oldKeyName(keyCheck(previous)), previous);
  writeSecret(dataDir(), name, secret);
}

/** Puts a new key on disk before the database comes to depend on it. */
export function stageKey(secret: string): void {
  writeKey("secret-key.next", secret);
}

/** Makes the staged key the current one. */
export function adoptKey(secret: string): void {
  writeKey("secret-key", secret);
  rmSync(`${keyFile()}.next`, { force: true });
}

/** The key that matches `check`, from the setting or the data folder. Any other is refused. */
export function matchingKey(check: string): string {
  const given = settings().secretKey;
  const secret = configuredKey();
  if (secret && keyCheck(secret) === check) return secret;

  // A rotation that was cut off after its commit left the new key beside the old one.
  const rotated = given ? undefined : readSecret(dataDir(), "secret-key.next");
  if (rotated && keyCheck(rotated) === check) {
    adoptKey(rotated);
    return rotated;
  }
  const found = given ? "the one given is another" : `${keyFile()} ${secret ? "holds another" : "does not exist"}`;
  const hint = findOldKey(check) ? ` The right key is in ${oldKeyFile(check)}` : "";
  throw new OperatorError(
    `Set SECRET_KEY to the key that this data was encrypted with: ${found}, so nothing was changed.${hint}`,
  );
}

/** Ties a new database to this process's key, unless another process was first. Returns the key in force. */
export async function establishKey(client: pg.ClientBase): Promise<string> {
  const check = await storedKeyCheck(client);
  if (check) return matchingKey(check);
  const secret = settings().secretKey ?? readOrCreateSecret(dataDir(), "secret-key");
  await writeFactIfMissing(client, CHECK, keyCheck(secret));
  return establishKey(client);
}

export async function replaceKeyCheck(client: pg.ClientBase, secret: string): Promise<void> {
  await writeFact(client, CHECK, keyCheck(secret));
}
