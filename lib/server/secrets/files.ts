import { existsSync, linkSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { randomToken } from "@/lib/infra/runtime/crypto";
import { errorCode } from "@/lib/infra/runtime/errors";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { draftPath, giveToFolderOwner, makePrivateFolder, syncFolder, unusableFolder } from "../files";

/** Each is a file of that name in the data folder. */
export type SecretName = "secret-key" | "secret-key.next" | `secret-key.old-${string}` | "database-password";

export function readSecret(folder: string, name: SecretName): string | undefined {
  try {
    return readFileSync(path.join(folder, name), "utf8").trim() || undefined;
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw unusableFolder(folder, error);
  }
}

/** Writes beside the file first, so that no crash and no other process finds half a secret. */
function place(folder: string, name: SecretName, value: string, move: (from: string, to: string) => void): void {
  const draft = draftPath(path.join(folder, name));
  try {
    makePrivateFolder(folder);
    writeFileSync(draft, `${value}\n`, { mode: 0o600, flush: true });
    giveToFolderOwner(draft);
    move(draft, path.join(folder, name));
    syncFolder(folder);
  } catch (error) {
    if (errorCode(error) !== "EEXIST" || !existsSync(draft)) throw unusableFolder(folder, error);
  }
  rmSync(draft, { force: true });
}

export function writeSecret(folder: string, name: SecretName, value: string): void {
  place(folder, name, value, renameSync);
}

/** Reads the secret, generating it the first time. Processes that race all get the same one. */
export function readOrCreateSecret(folder: string, name: SecretName): string {
  if (!readSecret(folder, name)) place(folder, name, randomToken(), linkSync);
  const secret = readSecret(folder, name);
  if (!secret) throw new OperatorError(`Put back ${path.join(folder, name)} from a backup: the file is empty.`);
  return secret;
}
