import { clientOf } from "@/lib/providers/config";
import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { rememberRefs } from "@/lib/ingest/pipeline/domain-refs.sql";
import { Interrupted, pagesOf, requireUnchanged, type PollRun } from "@/lib/ingest/polling/poll-run";
import { db } from "@/lib/infra/db/database";
import { MINUTE } from "@/lib/shared/text/dates";
import { catchUp } from "./catch-up";
import { absentNames, loadComparisons, countListed, dropListed, keepListed, listedAfter } from "./list.sql";
import { type Reading, recordDifferences } from "./record";
import type { SyncPhase } from "./schemas";
import { SYNC_TYPES } from "./wording";

export interface Run extends PollRun, Reading {
  /** No sync of this connection has finished yet. */
  first: boolean;
}

const BATCH = 500;
/** More new or missing domains than this are summed up, and not announced one by one. */
const FLOOD = 100;
const LONGEST_WAIT = MINUTE;

async function report({ connection }: Run, phase: SyncPhase, done: number, total: number | null): Promise<void> {
  const data = { phase, done, total: total && Math.min(Math.trunc(total), 2 ** 31 - 1) };
  await db().domainSync.update({ where: { connectionId: connection.id }, data });
}

async function readList(run: Run, phase: SyncPhase): Promise<void> {
  const connectionId = run.connection.id;
  const pages = clientOf(run.connection)?.listDomains?.();
  if (!pages) throw new Interrupted();
  let done = 0;
  for await (const { domains, total } of pagesOf(run, pages)) {
    await keepListed(connectionId, domains);
    await rememberRefs(domains.flatMap(({ name, ref }) => (ref ? [{ connectionId, ref, name }] : [])));
    await report(run, phase, (done += domains.length), total);
  }
}

async function record(run: Run, names: readonly string[], isQuiet: (type: string) => boolean): Promise<void> {
  const { connection, startedAt } = run;
  if (run.ended.aborted) throw new Interrupted();
  await requireUnchanged(run);
  await withWorkspaceLock(connection.workspaceId, async (tx) =>
    recordDifferences(tx, run, await loadComparisons(tx, connection, names, startedAt), isQuiet),
  );
}

/** Reads the whole list, then records how it differs. `summarise`: some were recorded quietly, so a summary is due. */
export async function syncDomains(run: Run): Promise<{ listed: number; summarise: boolean }> {
  const { id, workspaceId } = run.connection;
  await dropListed(id);
  await readList(run, "reading");
  // One domain leaving and another coming between two pages hides a third, and the total does not show it.
  const doubted = new Set(await absentNames(id));
  if (doubted.size > 0) await readList(run, "confirming");
  await report(run, "catching_up", 0, null);
  await catchUp(run.connection, LONGEST_WAIT, run.ended);

  const absent = doubted.size > 0 ? (await absentNames(id)).filter((name) => doubted.has(name)) : [];
  const { listed, unknown } = await countListed(id, workspaceId);
  const flooding: Record<string, boolean> = {
    [SYNC_TYPES.found]: unknown > FLOOD,
    [SYNC_TYPES.missing]: absent.length > FLOOD,
  };
  const isQuiet = (type: string): boolean => run.first || flooding[type] === true;
  let done = 0;
  async function compare(names: readonly string[]): Promise<void> {
    await report(run, "comparing", Math.min(done, listed + absent.length), listed + absent.length);
    await record(run, names, isQuiet);
    done += names.length;
  }
  for (let names = await listedAfter(id, "", BATCH); names.length > 0;) {
    await compare(names);
    names = await listedAfter(id, names.at(-1) ?? "", BATCH);
  }
  for (let start = 0; start < absent.length; start += BATCH) await compare(absent.slice(start, start + BATCH));
  return { listed, summarise: run.first || Object.values(flooding).includes(true) };
}
