import { raiseEvents } from "@/lib/core/events/raise";
import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { Clock } from "@/lib/core/state/clock";
import { loadContexts } from "@/lib/core/state/context.sql";
import { lockDomainsById } from "@/lib/core/state/domains.sql";
import { readDomain } from "@/lib/core/state/state";
import type { Prisma, RegistryCheck } from "@/lib/generated/prisma/client";
import { signal } from "@/lib/infra/db/signals";
import type { Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import type { SenderId } from "@/lib/shared/model/providers";
import { fromNow, HOUR } from "@/lib/shared/text/dates";
import { differencesOf } from "./differences";
import type { Answer } from "./look-up";
import type { RegistryRecord } from "./record";

const SECOND_LOOK = HOUR;
const AFTER_FAILURE = 3 * HOUR;

type Keys = Pick<RegistryCheck, "domainId" | "workspaceId">;
export type Result = Exclude<Answer, { outcome: "busy" }>;

async function recordDifferences(
  tx: Transaction,
  check: RegistryCheck,
  record: RegistryRecord | null,
): Promise<string[]> {
  const { workspaceId, readAt } = check;
  const at = new Date();
  const context = (await loadContexts(tx, [workspaceId], at))(workspaceId);
  const [domain] = await lockDomainsById(tx, [check.domainId]);
  if (!domain || !context.registryChecks) return [];
  const { name } = domain;
  const state = readDomain(domain.holdings, new Clock(context));
  const previous = readAt ? { record: check.record as unknown as RegistryRecord, at: readAt } : undefined;
  const differences = differencesOf({ name, state, record, previous, at });
  const holder = state.current?.rank === "provider" && !state.current.detached ? state.current : undefined;
  await raiseEvents(
    differences.map((difference) => ({
      ...difference,
      workspaceId,
      connectionId: holder?.connectionId ?? null,
      provider: (holder?.provider ?? "herald") as SenderId,
      source: "registry",
      dedupeKey: newId("evt"),
      domains: [name],
      payload: { name, record },
    })),
    tx,
  );
  return differences.map(({ summary }) => summary);
}

/** A wrong server answers 404 too. So that counts only from one that knew the name, and only at a second look. */
function absence(check: RegistryCheck, host: string): { gone: boolean; data: Prisma.RegistryCheckUpdateInput } {
  if (check.readFrom !== host) return { gone: false, data: {} };
  const absentSince = check.absentSince ?? new Date();
  const confirmAt = new Date(absentSince.getTime() + SECOND_LOOK);
  const gone = confirmAt <= new Date();
  return { gone, data: { absentSince, retryAt: gone ? null : confirmAt } };
}

/** Stores the result of a look-up with its events, and gives their summaries. */
export function saveResult({ domainId, workspaceId }: Keys, result: Result): Promise<string[]> {
  return withWorkspaceLock(workspaceId, async (tx) => {
    const check = await tx.registryCheck.findUnique({ where: { domainId } });
    if (!check) return [];
    const tried = { outcome: result.outcome, triedAt: new Date(), error: null, retryAt: null };
    const update = (data: Prisma.RegistryCheckUpdateInput): Promise<unknown> =>
      tx.registryCheck.updateMany({ where: { domainId }, data: { ...tried, ...data } });
    signal("checks", workspaceId, tx);
    if (result.outcome === "failed") {
      await update({ error: result.error, retryAt: fromNow(AFTER_FAILURE) });
      return [];
    }
    if (result.outcome === "not_found") {
      const { gone, data } = absence(check, result.host);
      await update(data);
      return gone ? recordDifferences(tx, check, null) : [];
    }
    const { record, host } = result;
    await update({
      record: { ...record },
      readAt: new Date(),
      readFrom: host,
      hasExpiry: !!record.expiresOn,
      absentSince: null,
    });
    return recordDifferences(tx, check, record);
  });
}
