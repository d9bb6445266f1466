import { randomBytes } from "node:crypto";
import { chownSync, closeSync, fsyncSync, mkdirSync, openSync, statSync } from "node:fs";
import path from "node:path";
import { reason } from "@/lib/infra/runtime/errors";
import { OperatorError } from "@/lib/infra/runtime/settings";

export function unusableFolder(folder: string, error: unknown): OperatorError {
  return new OperatorError(`Set DATA_DIR to a folder that this user can write to: ${folder} gave "${reason(error)}".`);
}

/** A command run with sudo must leave files that the service's own user can use. */
export function giveToFolderOwner(file: string): void {
  if (process.getuid?.() !== 0) return;
  const { uid, gid } = statSync(path.dirname(file));
  if (uid !== 0) chownSync(file, uid, gid);
}

/** Creates a folder that only its owner can open, unless it exists. */
export function makePrivateFolder(folder: string): void {
  if (mkdirSync(folder, { recursive: true, mode: 0o700 })) giveToFolderOwner(folder);
}

/** Where to write a file before it is renamed. The name is random, since two containers can have the same pid. */
export function draftPath(file: string): string {
  return `${file}.${randomBytes(4).toString("hex")}.partial`;
}

/** Makes a rename in this folder survive a power cut, on file systems that allow it. */
export function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(folder, "r");
    fsyncSync(descriptor);
  } catch {
    // Windows and some network file systems cannot sync a folder. The file's own content is on disk already.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
