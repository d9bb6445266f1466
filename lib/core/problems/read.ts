import { z } from "zod";
import { type Page, readCursor, toPage } from "@/lib/infra/db/paging";
import type { PageQuery } from "@/lib/shared/schemas";
import type { Actor } from "@/lib/auth/actor";
import type { Domain, Problem } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { type ProblemFilter, problemWhere } from "./filter";
import { adviceFor, ESTIMATE, type ProblemKind, type ProblemState } from "@/lib/shared/model/problems";
import type { problemCountsSchema, problemSchema } from "./schemas";

type Presented = z.input<typeof problemSchema>;

export const WITH_DOMAIN = { domain: { select: { name: true, customer: true } } } as const;
const cursorShape = z.tuple([z.iso.datetime(), z.string()]);

function stateOf({ closedAt, dismissedAt, snoozedUntil }: Problem): ProblemState {
  if (closedAt) return "closed";
  if (dismissedAt) return "dismissed";
  return snoozedUntil && snoozedUntil > new Date() ? "snoozed" : "open";
}

export function presentProblem(problem: Problem, domain: Pick<Domain, "name" | "customer">): Presented {
  return {
    ...problem,
    ...adviceFor(problem.kind as ProblemKind, problem.dueKind),
    domain: domain.name,
    customer: domain.customer,
    state: stateOf(problem),
    provider: problem.provider || "herald",
    dueIsEstimate: problem.dueKind === ESTIMATE,
  };
}

export async function loadProblems(ids: readonly string[]): Promise<Map<string, Presented>> {
  if (ids.length === 0) return new Map();
  const rows = await db().problem.findMany({ where: { id: { in: [...new Set(ids)] } }, include: WITH_DOMAIN });
  return new Map(rows.map((row) => [row.id, presentProblem(row, row.domain)]));
}

/** The nearest deadline first; for resolved problems, the last resolved first. */
export async function listProblems(actor: Actor, query: ProblemFilter & PageQuery): Promise<Page<Presented>> {
  const [column, order, beyond] =
    query.state === "closed" ? (["closedAt", "desc", "lt"] as const) : (["rankAt", "asc", "gt"] as const);
  const [at, id] = readCursor(query.cursor, cursorShape) ?? [];
  const after = at
    ? [{ [column]: { [`${beyond}e`]: at }, OR: [{ [column]: { [beyond]: at } }, { id: { [beyond]: id } }] }]
    : [];
  const rows = await db().problem.findMany({
    where: { AND: [problemWhere(actor.workspaceId, query), ...after] },
    // PostgreSQL reads the index in order only when it is asked to sort by the column that it found null.
    orderBy: [{ closedAt: order }, ...(column === "rankAt" ? [{ rankAt: order }] : []), { id: order }],
    take: query.limit + 1,
    include: WITH_DOMAIN,
  });
  const page = toPage(rows, query.limit, (row) => [row[column]?.toISOString() ?? null, row.id]);
  return { ...page, data: page.data.map((row) => presentProblem(row, row.domain)) };
}

export async function countProblems(
  { workspaceId }: Actor,
  among: Omit<ProblemFilter, "state"> = {},
): Promise<z.input<typeof problemCountsSchema>> {
  function count(filter: ProblemFilter): Promise<number> {
    return db().problem.count({ where: problemWhere(workspaceId, { ...among, ...filter }) });
  }
  const [open, critical, snoozed, dismissed] = await Promise.all([
    count({ state: "open" }),
    among.severity === "warning" ? 0 : count({ state: "open", severity: "critical" }),
    count({ state: "snoozed" }),
    count({ state: "dismissed" }),
  ]);
  return { open, critical, snoozed, dismissed };
}
