import type { Actor } from "@/lib/auth/actor";
import { audit } from "@/lib/auth/audit/write";
import { HERALD_CATALOGUE } from "@/lib/core/events/herald-catalogue";
import { workspaceCatalogue } from "@/lib/core/events/routing/catalogue";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { inTransaction } from "@/lib/infra/db/transaction";
import { lockRules } from "./lock.sql";
import { loadMatrix, planRuleUpdate, RULE_ORDER, type Matrix } from "./matrix";
import type { RuleChange } from "./schemas";

/** What every connection lists too is about a domain, as are the entries of files and people. */
const OF_DOMAINS = new Set<string>(
  HERALD_CATALOGUE.filter(({ needs, type }) => !needs || type.startsWith("herald.domain_")).map(({ type }) => type),
);

async function lastRaised(workspaceId: string, type: string): Promise<[string, Date | null]> {
  const event = await db().event.findFirst({
    where: { workspaceId, type, connectionId: null },
    select: { occurredAt: true },
    orderBy: { occurredAt: "desc" },
  });
  return [type, event?.occurredAt ?? null];
}

/** Who is told of the events that have no connection. */
export async function getWorkspaceNotifications(actor: Actor): Promise<Matrix> {
  const { workspaceId } = actor;
  const catalogue = workspaceCatalogue();
  const rules = await db().workspaceNotificationRule.findMany({ where: { workspaceId }, orderBy: RULE_ORDER });
  const lastReceived = await Promise.all(catalogue.map(({ type }) => lastRaised(workspaceId, type)));
  const matrix = await loadMatrix(actor, catalogue, rules, new Map(lastReceived));
  return { ...matrix, types: matrix.types.map((row) => ({ ...row, ofDomains: OF_DOMAINS.has(row.type) })) };
}

export async function changeWorkspaceNotifications(actor: Actor, changes: readonly RuleChange[]): Promise<Matrix> {
  const { workspaceId } = actor;
  const update = await planRuleUpdate(actor, workspaceCatalogue(), changes);
  if (update) {
    await inTransaction(async (tx) => {
      await lockRules(tx, workspaceId);
      await tx.workspaceNotificationRule.deleteMany({ where: { workspaceId, OR: update.replaced } });
      await tx.workspaceNotificationRule.createMany({ data: update.rules.map((rule) => ({ ...rule, workspaceId })) });
      await audit(tx, actor, "notifications.changed", `${update.summary} in the workspace`, workspaceId);
      signal("connections", workspaceId, tx);
    });
  }
  return getWorkspaceNotifications(actor);
}
