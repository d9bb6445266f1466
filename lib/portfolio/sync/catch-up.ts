import { setTimeout as sleep } from "node:timers/promises";
import type { Connection } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { Interrupted } from "@/lib/ingest/polling/poll-run";
import { clientOf } from "@/lib/providers/config";
import { hasUnread } from "./schedule";

const LOOK_MS = 100;

/**
 * An event knows the cause that a list does not, so those on their way are let in first. It waits up to `waitMs` for a
 * poll, and as long again for what has arrived to be read.
 */
export async function catchUp(connection: Connection, waitMs: number, ended?: AbortSignal): Promise<void> {
  async function waitWhile(busy: () => Promise<boolean>): Promise<void> {
    for (const end = Date.now() + waitMs; Date.now() < end && (await busy()); await sleep(LOOK_MS))
      if (ended?.aborted) throw new Interrupted();
  }

  const { id, workspaceId } = connection;
  if (clientOf(connection)?.queue) {
    const polling = { id, failures: 0, paused: false, deletedAt: null };
    await db().connection.updateMany({ where: polling, data: { pollRequested: true } });
    await signal("connections", workspaceId);
    const where = { ...polling, OR: [{ pollRequested: true }, { nextPollAt: null }] };
    await waitWhile(async () => (await db().connection.count({ where })) > 0);
  }
  const now = new Date();
  await waitWhile(() => hasUnread(id, now));
}
