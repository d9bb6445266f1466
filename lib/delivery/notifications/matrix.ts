import type { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { db } from "@/lib/infra/db/database";
import type { CatalogueEntry } from "@/lib/providers/types";
import { ApiError, invalid } from "@/lib/shared/errors";
import { atLeast } from "@/lib/shared/model/roles";
import { defaultCell, INBOX, type NotifyOn } from "@/lib/shared/model/routing";
import { oneLine, plural } from "@/lib/shared/text/strings";
import type { notificationMatrix, RuleChange } from "./schemas";

/** Event types as rows, against the inbox and the destinations as columns. */
export type Matrix = z.input<typeof notificationMatrix>;
type Rule = Matrix["rules"][number];

export const RULE_ORDER = [{ type: "asc" as const }, { destinationId: "asc" as const }];

async function loadColumns(actor: Actor): Promise<Matrix["columns"]> {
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

export async function loadMatrix(
  actor: Actor,
  catalogue: readonly CatalogueEntry[],
  rules: Rule[],
  lastReceived: ReadonlyMap<string, Date | null>,
): Promise<Matrix> {
  const columns = await loadColumns(actor);
  const set = new Map(rules.map(({ type, destinationId, enabled }) => [`${type} ${destinationId}`, enabled]));
  const types = catalogue.map((entry) => ({
    ...entry,
    fromProvider: false,
    lastReceivedAt: lastReceived.get(entry.type) ?? null,
    enabled: Object.fromEntries(
      columns.map(({ id, notifyOn }) => [
        id,
        set.get(`${entry.type} ${id}`) ?? defaultCell(notifyOn as NotifyOn, entry),
      ]),
    ),
  }));
  return { types, columns, rules };
}

interface RuleUpdate {
  /** Selects the stored rules that the changes replace. */
  replaced: { destinationId: string; type: { in: string[] } }[];
  rules: Rule[];
  /** For the audit log. */
  summary: string;
}

/** Checks that each cell exists and that the caller may set it. Undefined when there are no changes. */
export async function planRuleUpdate(
  actor: Actor,
  catalogue: readonly CatalogueEntry[],
  changes: readonly RuleChange[],
): Promise<RuleUpdate | undefined> {
  const entries = new Map(catalogue.map((entry) => [entry.type.toLowerCase(), entry]));
  const columns = await loadColumns(actor);
  const checked = changes.map(({ type, destinationId, enabled }, index) => {
    const entry = entries.get(type.toLowerCase());
    const column = columns.find(({ id }) => id === destinationId);
    if (!entry)
      throw invalid({
        [`rules.${index}.type`]: `${oneLine(type, 100)} is not one of the event types listed here. The row * covers all others.`,
      });
    if (!column) throw invalid({ [`rules.${index}.destinationId`]: "That destination does not exist." });
    if (!column.editable)
      throw new ApiError(
        "forbidden",
        "Only an admin can change that column. Members can change their personal destination.",
      );
    const change = enabled === null ? "Reset" : enabled ? "Turned on" : "Turned off";
    return { type: entry.type, destinationId, enabled, summary: `${change} “${entry.label}” for ${column.name}` };
  });
  // Where a cell is named twice, the last change counts.
  const cells = [...new Map(checked.map((cell) => [`${cell.type} ${cell.destinationId}`, cell])).values()];
  const [first, ...others] = cells;
  if (!first) return undefined;
  return {
    replaced: columns.map(({ id }) => ({
      destinationId: id,
      type: { in: cells.filter(({ destinationId }) => destinationId === id).map(({ type }) => type) },
    })),
    rules: cells.flatMap(({ type, destinationId, enabled }) =>
      enabled === null ? [] : { type, destinationId, enabled },
    ),
    summary: first.summary + (others.length > 0 ? `, and changed ${plural(others.length, "other toggle")},` : ""),
  };
}
