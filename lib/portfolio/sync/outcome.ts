import { providerOf } from "@/lib/providers/config";
import { type HeraldEvent, raiseEvents } from "@/lib/core/events/raise";
import { summariseProblems } from "@/lib/core/problems/summary";
import type { DomainSync } from "@/lib/generated/prisma/client";
import { ProviderError } from "@/lib/providers/errors";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { detailsOf } from "@/lib/providers/shared/payload";
import { db } from "@/lib/infra/db/database";
import { log } from "@/lib/infra/runtime/log";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { plural, storable } from "@/lib/shared/text/strings";
import type { Run } from "./run";
import { retryMs } from "./schedule";
import { describeTally, type Tally } from "@/lib/shared/model/sync";
import { SYNC_TYPES } from "./wording";

const FAILURES_BEFORE_ALERT = 3;

/** At most once between two finished syncs, however often one is cut off and begun again. */
function syncEvent(
  { connection }: Run,
  { lastSuccessAt }: DomainSync,
  event: Pick<HeraldEvent, "type" | "severity" | "details" | "link"> & { words: string },
): HeraldEvent {
  const { id: connectionId, workspaceId, name } = connection;
  const provider = providerOf(connection).id;
  const { words, ...rest } = event;
  const summary = `Domain sync of ${name} (${SENDER_NAMES[provider]}) ${words}`;
  const dedupeKey = String(lastSuccessAt?.getTime());
  return { ...rest, workspaceId, connectionId, provider, dedupeKey, category: "account", summary };
}

/** Counted from the stored events, so that it includes those of a sync that was cut off. */
async function tallySince({ connectionId, lastSuccessAt }: DomainSync): Promise<Tally> {
  const groups = await db().event.groupBy({
    by: ["type"],
    where: { connectionId, source: "sync", occurredAt: { gte: lastSuccessAt ?? undefined } },
    _count: true,
  });
  const tally = { found: 0, changed: 0, missing: 0 };
  for (const { type, _count: count } of groups) {
    if (type === SYNC_TYPES.found) tally.found += count;
    else if (type === SYNC_TYPES.missing) tally.missing += count;
    else if (type !== SYNC_TYPES.learned) tally.changed += count;
  }
  return tally;
}

export async function succeeded(
  run: Run,
  sync: DomainSync,
  { listed, summarise }: { listed: number; summarise: boolean },
): Promise<Partial<DomainSync>> {
  const tally = await tallySince(sync);
  const differences = describeTally(tally);
  if (summarise && differences) {
    const summary = syncEvent(run, sync, {
      type: "herald.sync_summary",
      link: `/inbox?view=all&source=sync&connectionId=${sync.connectionId}`,
      severity: tally.missing > 0 ? "critical" : "info",
      words: `read ${plural(listed, "domain")}: ${differences}`,
      details: detailsOf({ "On the list": listed, New: tally.found, Changes: tally.changed, Missing: tally.missing }),
    });
    await summariseProblems(sync.connectionId, summary);
  }
  return { ...tally, listed, lastSuccessAt: new Date(), nextAt: fromNow(DAY), failures: 0, lastError: null };
}

export async function failed(run: Run, sync: DomainSync, err: unknown): Promise<Partial<DomainSync>> {
  const known = err instanceof ProviderError;
  log[known ? "warn" : "error"]({ err, connectionId: sync.connectionId }, "A sync failed, and will be tried again");
  const lastError = known ? storable(err.message) : "Herald could not finish the sync. Its log has the cause.";
  const failures = sync.failures + 1;
  if (failures >= FAILURES_BEFORE_ALERT) {
    const alert = syncEvent(run, sync, {
      type: "herald.sync_failing",
      severity: "warning",
      words: `has failed ${failures} times in a row`,
      details: detailsOf({ Cause: lastError }),
    });
    await raiseEvents([alert]);
  }
  return { failures, lastError, nextAt: fromNow(retryMs(failures, known ? err.retryAfterMs : 0)) };
}
