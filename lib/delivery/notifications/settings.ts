import type { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { audit } from "@/lib/auth/audit/write";
import { catalogueOf, entryFor } from "@/lib/core/events/routing/catalogue";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { inTransaction } from "@/lib/infra/db/transaction";
import { providerOf } from "@/lib/providers/config";
import { findConnection } from "@/lib/ingest/connections/read";
import { invalid } from "@/lib/shared/errors";
import { lockRules } from "./lock.sql";
import { loadMatrix, planRuleUpdate, RULE_ORDER } from "./matrix";
import type { notificationSettings, RuleChange } from "./schemas";

type Settings = z.input<typeof notificationSettings>;

export async function getNotificationSettings(actor: Actor, connectionId: string): Promise<Settings> {
  const provider = providerOf(await findConnection(actor, connectionId));
  const [rules, seen] = await Promise.all([
    db().notificationRule.findMany({ where: { connectionId }, orderBy: RULE_ORDER }),
    db().typeSeen.findMany({ where: { connectionId }, orderBy: { lastAt: "asc" } }),
  ]);
  const lastReceived = new Map(seen.map(({ type, lastAt }) => [entryFor(provider.id, type).type, lastAt]));
  const matrix = await loadMatrix(actor, catalogueOf(provider), rules, lastReceived);
  const providerTypes = new Set(provider.catalogue.map(({ type }) => type));
  const types = matrix.types.map((row) => ({ ...row, fromProvider: providerTypes.has(row.type) }));
  const tick = types
    .filter(({ fromProvider, enabled }) => fromProvider && Object.values(enabled).includes(true))
    .map(({ type }) => type);
  const panel = provider.panel ? { ...provider.panel, tick } : null;
  return { ...matrix, connectionId, provider: provider.id, types, panel };
}

export async function changeNotificationSettings(
  actor: Actor,
  connectionId: string,
  changes: readonly RuleChange[],
): Promise<Settings> {
  const connection = await findConnection(actor, connectionId);
  const update = await planRuleUpdate(actor, catalogueOf(providerOf(connection)), changes);
  if (update) {
    await inTransaction(async (tx) => {
      await lockRules(tx, connectionId);
      await tx.notificationRule.deleteMany({ where: { connectionId, OR: update.replaced } });
      await tx.notificationRule.createMany({ data: update.rules.map((rule) => ({ ...rule, connectionId })) });
      await audit(tx, actor, "notifications.changed", `${update.summary} on “${connection.name}”`, connectionId);
      signal("connections", actor.workspaceId, tx);
    });
  }
  return getNotificationSettings(actor, connectionId);
}

export async function copyNotificationSettings(
  actor: Actor,
  connectionId: string,
  fromConnectionId: string,
): Promise<Settings> {
  const connection = await findConnection(actor, connectionId);
  const source = await findConnection(actor, fromConnectionId);
  if (source.provider !== connection.provider)
    throw invalid({ fromConnectionId: "Settings can be copied only between connections to the same provider." });
  await inTransaction(async (tx) => {
    await lockRules(tx, connectionId);
    const rules = await tx.notificationRule.findMany({ where: { connectionId: source.id } });
    await tx.notificationRule.deleteMany({ where: { connectionId } });
    await tx.notificationRule.createMany({ data: rules.map((rule) => ({ ...rule, connectionId })) });
    await audit(
      tx,
      actor,
      "notifications.copied",
      `Copied the notification settings of “${source.name}” to “${connection.name}”`,
      connectionId,
    );
    signal("connections", actor.workspaceId, tx);
  });
  return getNotificationSettings(actor, connectionId);
}
