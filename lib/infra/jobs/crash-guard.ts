import { db } from "@/lib/infra/db/database";
import { HOUR, SECOND } from "@/lib/shared/text/dates";
import { clearTries, countTries } from "./tries.sql";

/** A restart or a kill cuts off whatever is running, so it takes this many in a row to blame the work itself. */
export const SUSPICIOUS_CRASHES = 3;
const WAIT = { first: 30 * SECOND, factor: 8, longest: 4 * HOUR };

/** The work was not begun, because the process died during each of its last tries. */
export class CrashLoopError extends Error {
  override readonly name = "CrashLoopError";

  constructor(
    readonly crashes: number,
    readonly retryAfterMs: number,
  ) {
    super(`Herald stopped unexpectedly during each of the last ${crashes} tries. Check that it has enough memory.`);
  }
}

/**
 * Runs `work`, unless it seems to kill the process. Then it throws a `CrashLoopError` for a while, which grows with each
 * crash, so that everything else can go on. Without `retry` it throws until the tries are cleared.
 * Only one process at a time should run the work of a key.
 */
export async function withCrashGuard<Result>(
  key: string,
  work: () => Promise<Result>,
  { retry = true }: { retry?: boolean } = {},
): Promise<Result> {
  await clearTries();
  const earlier = await db().workTry.findUnique({ where: { key } });
  if (earlier && earlier.count >= SUSPICIOUS_CRASHES) {
    const wait = Math.min(WAIT.first * WAIT.factor ** (earlier.count - SUSPICIOUS_CRASHES), WAIT.longest);
    const left = earlier.startedAt.getTime() + wait - Date.now();
    if (left > 0 || !retry) throw new CrashLoopError(earlier.count, left);
  }
  try {
    await countTries([key]);
    return await work();
  } finally {
    await clearTries([key]);
  }
}
