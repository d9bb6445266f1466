import { countAttempt } from "@/lib/auth/rate-limits";
import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { validFacts } from "@/lib/core/state/facts";
import type { Connection, Domain } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { Interrupted, requireUnchanged } from "@/lib/ingest/polling/poll-run";
import { rateLimitedUntil } from "@/lib/ingest/polling/poll-now";
import { catchUp } from "@/lib/portfolio/sync/catch-up";
import { loadComparisons } from "@/lib/portfolio/sync/list.sql";
import { type Reading, recordDifferences } from "@/lib/portfolio/sync/record";
import { queueSync } from "@/lib/portfolio/sync/status";
import { clientOf, providerOf } from "@/lib/providers/config";
import { ProviderError } from "@/lib/providers/errors";
import type { ListedDomain } from "@/lib/providers/types";
import { isApiError } from "@/lib/shared/errors";
import { type DomainStatus, isGone } from "@/lib/shared/model/domains";
import { SENDER_NAMES } from "@/lib/shared/model/providers";
import { SECOND } from "@/lib/shared/text/dates";
import type { CheckOutcome, CheckSource } from "./source";

/** A person is waiting. */
const CATCH_UP_WAIT = 3 * SECOND;
const SHOWN = ["status", "deadline", "autoRenew"] as const;

function providerName(connection: Connection): string {
  return SENDER_NAMES[providerOf(connection).id];
}

function skipped(message: string): CheckOutcome {
  return { status: "skipped", message };
}

/** One miss is weak evidence, as these calls also fail for a domain that can be restored. The list decides. */
async function notFound(connection: Connection, { status }: Domain): Promise<CheckOutcome> {
  const message = `${providerName(connection)} did not find this domain in the account.`;
  if (isGone(status as DomainStatus)) return { status: "not_found", message };
  await queueSync(connection);
  return { status: "not_found", message: `${message} Herald is reading the whole domain list to find out more.` };
}

/** Gives the summaries of the differences. */
async function record(reading: Reading, { name, facts }: ListedDomain): Promise<string[]> {
  const { connection, startedAt } = reading;
  await requireUnchanged(reading);
  return withWorkspaceLock(connection.workspaceId, async (tx) => {
    const known = await loadComparisons(tx, connection, [name], startedAt);
    const comparisons = known.map((comparison) => ({ ...comparison, listed: validFacts(facts) }));
    return recordDifferences(tx, reading, comparisons);
  });
}

async function ask(connection: Connection, domain: Domain): Promise<CheckOutcome> {
  const provider = providerName(connection);
  const client = clientOf(connection);
  if (!providerOf(connection).connect) return skipped(`Herald cannot look up domains at ${provider}.`);
  if (!client?.readDomain)
    return skipped(`Add API credentials to “${connection.name}”, so that Herald can ask ${provider}.`);
  if (connection.paused) return skipped(`The connection “${connection.name}” is paused. Resume it first.`);
  if (rateLimitedUntil(connection))
    return { status: "failed", message: `${provider} asked Herald to slow down. Try again later.` };

  await countAttempt(["checks", connection.id]);
  await catchUp(connection, CATCH_UP_WAIT);
  const startedAt = new Date();
  const listed = await client.readDomain(domain.name);
  if (!listed) return notFound(connection, domain);
  const differences = await record({ connection, startedAt }, listed);
  if (differences.length > 0) return { status: "changed", message: `${differences.join(". ")}.` };
  // Events that were waiting at the provider may have told all there was to tell.
  const now = await db().domain.findUnique({ where: { id: domain.id } });
  const changed = SHOWN.some((field) => now?.[field] !== domain[field]);
  return changed
    ? { status: "changed", message: `Herald has read the latest from ${provider}.` }
    : { status: "unchanged", message: `${provider} shows no change.` };
}

/** Reads the domain from the connection that holds it, and records the differences as a sync would. */
export const providerSource: CheckSource = {
  id: "provider",
  async check(domain) {
    const where = { id: domain.connectionId ?? "", workspaceId: domain.workspaceId, deletedAt: null };
    const connection = await db().connection.findUnique({ where });
    if (!connection) return skipped("None of your connections has this domain, so there is no provider to ask.");
    try {
      return await ask(connection, domain);
    } catch (error) {
      if (error instanceof Interrupted)
        return { status: "failed", message: "The connection was changed during the check. Try again." };
      if (error instanceof ProviderError || isApiError(error)) return { status: "failed", message: error.message };
      throw error;
    }
  },
};
