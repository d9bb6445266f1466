import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { db } from "@/lib/infra/db/database";
import { DAY, HOUR } from "@/lib/shared/text/dates";
import { purgeQueueItems, purgeSearchWords } from "./leftovers.sql";
import { purgeBatch, sweepLapsed } from "./purge.sql";
import { loadRetention } from "./settings";
import { RETENTION_SETTINGS } from "./schemas";

export async function purgeWorkspace(workspaceId: string, now: Date, stop?: AbortSignal): Promise<void> {
  for (const setting of RETENTION_SETTINGS) {
    let place: unknown;
    do {
      // Read for every batch, so that correcting a setting stops a purge that is under way.
      const days = (await loadRetention(workspaceId))[setting];
      if (days === null || stop?.aborted) break;
      place = await purgeBatch(setting, workspaceId, new Date(now.getTime() - days * DAY), place);
    } while (place);
  }
  await purgeQueueItems(workspaceId, stop);
  await purgeSearchWords(workspaceId, stop);
}

export const purgeExpired: Task = {
  name: "purge-expired",
  everyMs: HOUR,
  wakeOn: ["retention"],
  run: ({ stopping }) =>
    withLease("purge-expired", async (lost) => {
      const limited = { not: null };
      const workspaces = await db().workspace.findMany({
        where: {
          OR: [{ messageRetentionDays: limited }, { attemptRetentionDays: limited }, { eventRetentionDays: limited }],
        },
        select: { id: true },
      });
      const stop = AbortSignal.any([stopping, lost]);
      for (const { id } of workspaces) await purgeWorkspace(id, new Date(), stop);
    }),
};

export const sweepLapsedRows: Task = { name: "sweep-lapsed", everyMs: HOUR, run: sweepLapsed };
