import { existsSync } from "node:fs";
import path from "node:path";
import { raiseEvents } from "@/lib/core/events/raise";
import { withClient } from "@/lib/infra/db/connection";
import { databaseUrl, db, pool } from "@/lib/infra/db/database";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { log } from "@/lib/infra/runtime/log";
import { settings } from "@/lib/infra/runtime/settings";
import { HOUR, MINUTE } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import { backupFolder, backupName, pruneNightlyBackups, removeAbandonedDrafts } from "./folder";
import { readNightlyState, writeNightlyState, type NightlyState } from "./history";
import { isOverdue, lastScheduledTime } from "./schedule";
import { BackupError, writeBackup } from "./write";

const RETRY_MS = HOUR;

interface Alert {
  type: "herald.backup_failed" | "herald.backup_overdue";
  dedupeKey: string;
  summary: string;
}

/** A backup holds every workspace's data, so every workspace is told. */
async function raiseAlert(alert: Alert, { last, tries }: NightlyState): Promise<void> {
  const details = [
    { label: "Last nightly backup", value: last ? formatDay(last.at.toISOString().slice(0, 10)) : "None yet" },
    ...(tries?.problem ? [{ label: "Last error", value: tries.problem }] : []),
    { label: "What to do", value: "Ask whoever runs Herald to run “herald doctor”. Herald tries again every hour." },
  ];
  for (const { id: workspaceId } of await db().workspace.findMany({ select: { id: true } })) {
    await raiseEvents([
      {
        ...alert,
        workspaceId,
        connectionId: null,
        provider: "herald",
        category: "account",
        outcome: "failed",
        severity: "warning",
        details,
        payload: { lastBackupAt: last?.at.toISOString() ?? null },
      },
    ]);
  }
}

/** Makes tonight's backup, unless it exists or was tried within the last hour. The caller holds the lease. */
export async function backUpIfDue(now: Date, signal?: AbortSignal): Promise<void> {
  const { keep, hour } = settings().backup;
  const due = lastScheduledTime(now, hour);
  const before = await readNightlyState(pool());
  if (!keep || (before.last && before.last.at >= due)) return;
  if (before.tries && now.getTime() - before.tries.lastAt.getTime() < RETRY_MS) return;

  // Noted first, so that a backup that kills the process is not begun again at every start.
  const tries = { ...before.tries, firstAt: before.tries?.firstAt ?? now, lastAt: now };
  await writeNightlyState(pool(), { ...before, tries });
  const folder = backupFolder();
  const file = path.join(folder, backupName("nightly", now));
  try {
    // First, since they may be what has filled the disk.
    if (existsSync(folder)) removeAbandonedDrafts(folder);
    const rows = await withClient(databaseUrl(), (client) => writeBackup(client, file, { signal }));
    log.info({ file, rows }, "Wrote the nightly backup");
  } catch (err) {
    if (signal?.aborted) return writeNightlyState(pool(), before);
    log.error({ err }, "The nightly backup failed");
    const problem = err instanceof BackupError ? err.problem : "the database or the folder could not be read";
    const failed = { ...before, tries: { ...tries, problem } };
    await writeNightlyState(pool(), failed);
    const summary = "Herald's nightly backup failed";
    return raiseAlert({ type: "herald.backup_failed", dedupeKey: due.toISOString(), summary }, failed);
  }
  await writeNightlyState(pool(), { last: { at: now, file } });
  // A new or empty database may stand where the real one was lost. Its backups must not push out the real one's.
  if (before.last && (await db().workspace.count()) > 0) pruneNightlyBackups(folder, keep);
}

/** Also covers a backup that never reports a failure, because it hangs or its process is killed. */
export async function alertIfOverdue(now: Date): Promise<void> {
  const state = await readNightlyState(pool());
  const { tries } = state;
  // After a long stop, Herald gets an hour to catch up before anyone is alerted.
  if (!tries || now.getTime() - tries.firstAt.getTime() < RETRY_MS || !isOverdue(state, now)) return;
  const summary = "Herald's nightly backup is overdue";
  await raiseAlert({ type: "herald.backup_overdue", dedupeKey: tries.firstAt.toISOString(), summary }, state);
}

export const backUpNightly: Task = {
  name: "back up nightly",
  everyMs: 5 * MINUTE,
  async run({ spawn, stopping }) {
    if (!settings().backup.keep) return;
    // A lost lease does not stop the backup: the noted try keeps other workers off for an hour.
    spawn("backup", () => withLease("nightly backup", () => backUpIfDue(new Date(), stopping)));
    await alertIfOverdue(new Date());
  },
};
