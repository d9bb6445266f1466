import {
  chownSync,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { randomToken } from "@/lib/infra/runtime/crypto";
import { errorCode, reason } from "@/lib/infra/runtime/errors";
import { OperatorError } from "@/lib/infra/runtime/settings";

/** Each is a file of that name in the data folder. */
export type SecretName = "secret-key" | "secret-key.next" | "database-password";

function unusable(folder: string, error: unknown): OperatorError {
  return new OperatorError(`Set DATA_DIR to a folder that this user can write to: ${folder} gave "${reason(error)}".`);
}

export function readSecret(folder: string, name: SecretName): string | undefined {
  try {
    return readFileSync(path.join(folder, name), "utf8").trim() || undefined;
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw unusable(folder, error);
  }
}

/** Writes beside the file first, so that no crash and no other process finds half a secret. */
function place(folder: string, name: SecretName, value: string, move: (from: string, to: string) => void): void {
  const draft = path.join(folder, `${name}.${process.pid}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(draft, `${value}\n`, { mode: 0o600, flush: true });
    // A command run with sudo must leave a file that the service's own user can read.
    if (process.getuid?.() === 0) chownSync(draft, statSync(folder).uid, statSync(folder).gid);
    move(draft, path.join(folder, name));
  } catch (error) {
    if (errorCode(error) !== "EEXIST" || !existsSync(draft)) throw unusable(folder, error);
  }
  rmSync(draft, { force: true });
}

export function writeSecret(folder: string, name: SecretName, value: string): void {
  place(folder, name, value, renameSync);
}

/** Reads the secret, generating it the first time. Processes that race all get the same one. */
export function keptSecret(folder: string, name: SecretName): string {
  if (!readSecret(folder, name)) place(folder, name, randomToken(), linkSync);
  const secret = readSecret(folder, name);
  if (!secret) throw new OperatorError(`Put back ${path.join(folder, name)} from a backup: the file is empty.`);
  return secret;
}
