import { z } from "zod";
import { type Page, readCursor, toPage } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import type { Prisma } from "@/lib/generated/prisma/client";
import { presentProblem, WITH_ASSIGNEE } from "@/lib/core/problems/read";
import { REGISTRY } from "@/lib/core/state/holding";
import { db } from "@/lib/infra/db/database";
import { type DomainFilter, domainWhere } from "./filter";
import { loadProviderUrls, type ProviderUrls } from "./provider-url";
import { presentRegistry } from "./registry";
import type { domainSchema } from "./schemas";

type Presented = z.input<typeof domainSchema>;

export interface DomainQuery extends DomainFilter, PageQuery {
  sort: "name" | "unicodeName" | "deadline" | "lastEventAt";
  order: "asc" | "desc";
}

export const UNRESOLVED_PROBLEMS = {
  where: { closedAt: null, dismissedAt: null },
  orderBy: [{ severity: "asc" }, { rankAt: "asc" }, { kind: "asc" }],
  include: WITH_ASSIGNEE,
} satisfies Prisma.Domain$problemsArgs;

const INCLUDE = {
  problems: UNRESOLVED_PROBLEMS,
  registry: true,
  holdings: { select: { connectionId: true, nameservers: true } },
} as const;
type Row = Prisma.DomainGetPayload<{ include: typeof INCLUDE }>;

export function stillMuted(until: Date | null): Date | null {
  return until && until > new Date() ? until : null;
}

function present(row: Row, urls: ProviderUrls): Presented {
  return {
    ...row,
    registry: presentRegistry(row.registry),
    mutedUntil: stillMuted(row.mutedUntil),
    nameservers:
      row.holdings.find(({ connectionId }) => connectionId === (row.connectionId ?? REGISTRY))?.nameservers ?? [],
    providerUrl: urls(row.connectionId, row.name),
    problems: row.problems.map((problem) => presentProblem(problem, row, urls)),
  };
}

const SORT_COLUMNS = {
  name: "name",
  unicodeName: "nameKey",
  deadline: "deadline",
  lastEventAt: "lastEventAt",
} as const;

const CURSORS = {
  name: z.tuple([z.string(), z.string()]),
  unicodeName: z.tuple([z.string(), z.string()]),
  deadline: z.tuple([z.iso.date().nullable(), z.string()]),
  lastEventAt: z.tuple([z.iso.datetime(), z.string()]),
};

/** The ranges of the index that lie beyond the cursor, in order. Unknown deadlines come last either way. */
function rangesAfterCursor({ sort, order, cursor }: DomainQuery): Prisma.DomainWhereInput[] {
  const column = SORT_COLUMNS[sort];
  const beyond = order === "asc" ? "gt" : "lt";
  const place = readCursor<[string | null, string]>(cursor, CURSORS[sort]);
  const undated = sort === "deadline" ? [{ deadline: null }] : [];
  if (!place) return [sort === "deadline" ? { deadline: { not: null } } : {}, ...undated];
  const [value, name] = place;
  const laterName = { name: { [beyond]: name } };
  if (value === null) return [{ deadline: null, ...laterName }];
  return [{ [column]: { [`${beyond}e`]: value }, OR: [{ [column]: { [beyond]: value } }, laterName] }, ...undated];
}

export async function listDomains(actor: Actor, query: DomainQuery): Promise<Page<Presented>> {
  const { sort, order, limit } = query;
  const column = SORT_COLUMNS[sort];
  const where = await domainWhere(actor.workspaceId, query);
  const rows: Row[] = [];
  for (const range of rangesAfterCursor(query)) {
    if (rows.length > limit) break;
    const found = await db().domain.findMany({
      where: { AND: [where, range] },
      orderBy: sort === "name" ? { name: order } : [{ [column]: order }, { name: order }],
      take: limit + 1 - rows.length,
      include: INCLUDE,
    });
    rows.push(...found);
  }
  const page = toPage(rows, limit, (row) => [
    column === "lastEventAt" ? row.lastEventAt.toISOString() : row[column],
    row.name,
  ]);
  const urls = await loadProviderUrls(page.data.flatMap(({ holdings }) => holdings));
  return { ...page, data: page.data.map((row) => present(row, urls)) };
}

export async function countDomains(actor: Actor, filter: DomainFilter): Promise<{ count: number }> {
  return { count: await db().domain.count({ where: await domainWhere(actor.workspaceId, filter) }) };
}
