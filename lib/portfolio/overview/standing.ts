import { doubtOf, loadSources, type Source, standingWhere } from "@/lib/core/domains/standing";
import type { Workspace } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { providers } from "@/lib/providers/registry";
import { type Doubt, DOUBTS } from "@/lib/shared/model/domains";
import { type ProviderId, SENDER_NAMES } from "@/lib/shared/model/providers";
import { countWithoutCritical } from "./figures.sql";
import type { Overview } from "./schemas";

/** What would let Herald vouch for these domains. */
function helpFor(doubt: Doubt, source: Source | undefined, registryChecks: boolean): string {
  if (!source && registryChecks)
    return "Their registry has not answered lately, or publishes no expiry. Keep their dates current yourself, or connect their provider.";
  if (!source)
    return doubt === "no_expiry"
      ? "Registry checks can find most expiry dates. You can also import a file, or connect their provider."
      : "Their dates come from a file. Use registry checks, connect their provider, or import a newer file regularly.";
  if (source.doubt === "source_quiet")
    return "The connection is paused, failing or has not synced for two days. Open it to see what is wrong.";
  const provider = source.provider as ProviderId;
  if (!providers[provider].capabilities.includes("domainList"))
    return doubt === "no_expiry"
      ? `${SENDER_NAMES[provider]} has no domain list to read. Import a file with their expiry dates.`
      : `${SENDER_NAMES[provider]} has no domain list to read, so a lost webhook would go unnoticed. Import a newer file regularly.`;
  return source.doubt
    ? "Its domain list has never been read. Give the connection API credentials, and sync it."
    : "The provider gives no expiry for them. Import a file with their dates, if they are registered elsewhere.";
}

export async function loadStanding({ id: workspaceId, registryChecks }: Workspace): Promise<Overview["standing"]> {
  const [sources, groups, handled] = await Promise.all([
    loadSources(workspaceId),
    countWithoutCritical(workspaceId),
    db().domain.count({ where: { workspaceId, ...(await standingWhere(workspaceId, "handled")) } }),
  ]);
  const standing: Overview["standing"] = { vouched: 0, handled, unvouched: 0, doubts: [] };
  for (const { connectionId, dated, inRegistry, count } of groups) {
    const source = sources.find((candidate) => candidate.connectionId === connectionId);
    const reason = doubtOf(dated, source, inRegistry);
    standing[reason ? "unvouched" : "vouched"] += count;
    const connectionName = source?.connectionName ?? null;
    if (reason)
      standing.doubts.push({
        reason,
        connectionId,
        connectionName,
        count,
        help: helpFor(reason, source, registryChecks),
      });
  }
  standing.doubts.sort((a, b) => DOUBTS.indexOf(b.reason) - DOUBTS.indexOf(a.reason) || b.count - a.count);
  return standing;
}
