import type { z } from "zod";
import { ApiError, invalid } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { atLeast } from "@/lib/shared/model/roles";
import { providerOf } from "@/lib/providers/config";
import { findConnection } from "@/lib/ingest/connections/read";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { oneLine, plural } from "@/lib/shared/text/strings";
import { catalogueOf, entryFor } from "@/lib/core/events/routing/catalogue";
import { defaultCell, INBOX, type NotifyOn } from "@/lib/shared/model/routing";
import type { notificationSettings, RuleChange } from "./schemas";

type Settings = z.input<typeof notificationSettings>;

async function columnsFor(actor: Actor): Promise<Settings["columns"]> {
  const admin = atLeast(actor.role, "admin");
  const destinations = await db().destination.findMany({
    where: { workspaceId: actor.workspaceId },
    orderBy: { id: "asc" },
  });
  return [
    {
      id: INBOX,
      name: "Inbox",
      kind: "inbox",
      notifyOn: "all",
      enabled: true,
      limited: false,
      ownerId: null,
      editable: admin,
    },
    ...destinations.map(({ id, name, kind, notifyOn, enabled, ownerId, minSeverity, domainPatterns, tags }) => ({
      id,
      name,
      kind,
      notifyOn,
      enabled,
      ownerId,
      limited: minSeverity !== "info" || domainPatterns.length > 0 || tags.length > 0,
      editable: admin || (atLeast(actor.role, "member") && ownerId === actor.userId),
    })),
  ];
}

export async function getNotificationSettings(actor: Actor, connectionId: string): Promise<Settings> {
  const provider = providerOf(await findConnection(actor, connectionId));
  const [columns, rules, seen] = await Promise.all([
    columnsFor(actor),
    db().notificationRule.findMany({ where: { connectionId }, orderBy: [{ type: "asc" }, { destinationId: "asc" }] }),
    db().typeSeen.findMany({ where: { connectionId }, orderBy: { lastAt: "asc" } }),
  ]);
  const set = new Map(rules.map(({ type, destinationId, enabled }) => [`${type} ${destinationId}`, enabled]));
  const lastReceived = new Map(seen.map(({ type, lastAt }) => [entryFor(provider.id, type).type, lastAt]));
  const types = catalogueOf(provider).map((entry) => ({
    ...entry,
    fromProvider: provider.catalogue.includes(entry),
    lastReceivedAt: lastReceived.get(entry.type) ?? null,
    enabled: Object.fromEntries(
      columns.map(({ id, notifyOn }) => [
        id,
        set.get(`${entry.type} ${id}`) ?? defaultCell(notifyOn as NotifyOn, entry),
      ]),
    ),
  }));
  const tick = types
    .filter(({ fromProvider, enabled }) => fromProvider && Object.values(enabled).includes(true))
    .map(({ type }) => type);
  return {
    connectionId,
    provider: provider.id,
    types,
    columns,
    rules,
    panel: provider.panel ? { ...provider.panel, tick } : null,
  };
}

/** Holding the connection's row makes changes to its settings take turns. */
async function lock(tx: Transaction, connectionId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM "Connection" WHERE id = ${connectionId} FOR NO KEY UPDATE`;
}

export async function changeNotificationSettings(
  actor: Actor,
  connectionId: string,
  changes: readonly RuleChange[],
): Promise<Settings> {
  const connection = await findConnection(actor, connectionId);
  const entries = new Map(catalogueOf(providerOf(connection)).map((entry) => [entry.type.toLowerCase(), entry]));
  const columns = await columnsFor(actor);
  const checked = changes.map(({ type, destinationId, enabled }, index) => {
    const entry = entries.get(type.toLowerCase());
    const column = columns.find(({ id }) => id === destinationId);
    if (!entry)
      throw invalid({
        [`rules.${index}.type`]: `${oneLine(type, 100)} is not one of this provider's event types. The row * covers those.`,
      });
    if (!column) throw invalid({ [`rules.${index}.destinationId`]: "That destination does not exist." });
    if (!column.editable)
      throw new ApiError(
        "forbidden",
        "Only an admin can change that column. Members can change their personal destination.",
      );
    const state = enabled === null ? "back to its default" : enabled ? "on" : "off";
    return {
      rule: { connectionId, type: entry.type, destinationId },
      enabled,
      words: `${entry.label} ${state} for ${column.name}`,
    };
  });
  const cells = [...new Map(checked.map((cell) => [`${cell.rule.type} ${cell.rule.destinationId}`, cell])).values()];
  const [first, ...others] = cells;
  if (first) {
    await inTransaction(async (tx) => {
      await lock(tx, connectionId);
      const byColumn = columns.map(({ id }) => ({
        destinationId: id,
        type: { in: cells.flatMap(({ rule }) => (rule.destinationId === id ? rule.type : [])) },
      }));
      await tx.notificationRule.deleteMany({ where: { connectionId, OR: byColumn } });
      await tx.notificationRule.createMany({
        data: cells.flatMap(({ rule, enabled }) => (enabled === null ? [] : { ...rule, enabled })),
      });
      const more = others.length > 0 ? `, and changed ${plural(others.length, "other toggle")},` : "";
      await audit(
        tx,
        actor,
        "notifications.changed",
        `Switched ${first.words}${more} on “${connection.name}”`,
        connectionId,
      );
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
    await lock(tx, connectionId);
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
