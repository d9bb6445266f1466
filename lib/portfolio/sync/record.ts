import { raiseEvents } from "@/lib/core/events/raise";
import type { Connection } from "@/lib/generated/prisma/client";
import type { Transaction } from "@/lib/infra/db/transaction";
import { providerOf } from "@/lib/providers/config";
import { type Comparison, differencesOf } from "./differences";
import { SYNC_TYPES } from "./wording";

export interface Reading {
  connection: Connection;
  /** The time of its events, so that whatever happens while the provider is read counts as later. */
  startedAt: Date;
}

/** Records an event for each difference, and gives the summaries of those that are news. Needs the workspace's lock. */
export async function recordDifferences(
  tx: Transaction,
  { connection, startedAt }: Reading,
  comparisons: readonly Comparison[],
  isQuiet?: (type: string) => boolean,
): Promise<string[]> {
  const { id: connectionId, workspaceId } = connection;
  const provider = providerOf(connection).id;
  const events = comparisons.flatMap((comparison) =>
    differencesOf(comparison, { connectionId, provider, at: startedAt }).map((difference, index) => ({
      ...difference,
      workspaceId,
      connectionId,
      provider,
      source: "sync" as const,
      dedupeKey: `${comparison.name} ${startedAt.getTime()} ${index}`,
      domains: [comparison.name],
      occurredAt: startedAt,
      payload: { name: comparison.name, listed: comparison.listed },
      history: difference.type === SYNC_TYPES.learned || isQuiet?.(difference.type) === true,
    })),
  );
  await raiseEvents(events, tx);
  return events.filter(({ history }) => !history).map(({ summary }) => summary);
}
