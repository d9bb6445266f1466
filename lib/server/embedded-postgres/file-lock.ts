import { closeSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { reason } from "@/lib/infra/runtime/errors";
import { packageRoot } from "@/lib/infra/runtime/paths";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { giveToFolderOwner, unusableFolder } from "../files";

type TryLock = (descriptor: number) => boolean;

/**
 * Loaded on demand, so that a system with no build of this native module can still use an outside database.
 * Its version is pinned, because loading 1.6.0 crashes Node 20.
 */
function loadTryLock(): TryLock {
  try {
    const load = createRequire(path.join(packageRoot(), "package.json"));
    return (load("fs-native-extensions") as { tryLock: TryLock }).tryLock;
  } catch (error) {
    throw new OperatorError(
      `Set DATABASE_URL to a PostgreSQL server: the embedded one needs file locks, which did not load (${reason(error)}).`,
    );
  }
}

/**
 * Locks a file, and returns its descriptor, or undefined if it is locked already. The kernel holds the lock until every
 * copy of the descriptor is closed, in this process and in the children that were given it. Unlike a pid file, it works
 * between containers and cannot outlive its holders.
 */
export function tryLockFile(file: string): number | undefined {
  const tryLock = loadTryLock();
  try {
    const descriptor = openSync(file, "a", 0o600);
    giveToFolderOwner(file);
    if (tryLock(descriptor)) return descriptor;
    closeSync(descriptor);
    return undefined;
  } catch (error) {
    throw unusableFolder(path.dirname(file), error);
  }
}
