import { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { loadProviderUrls } from "@/lib/core/domains/provider-url";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { type Page, readCursor, toPage } from "@/lib/infra/db/paging";
import { byGravity } from "@/lib/shared/model/problems";
import type { PageQuery } from "@/lib/shared/schemas";
import { type ProblemFilter, problemWhere } from "./filter";
import { inState } from "./in-state";
import { presentProblem, type PresentedProblem, WITH_DOMAIN } from "./read";
import type { problemCountsSchema } from "./schemas";

type Where = Prisma.ProblemWhereInput;
type Row = Prisma.ProblemGetPayload<{ include: typeof WITH_DOMAIN }>;

const problemCursor = z.tuple([z.iso.datetime(), z.string()]);
const domainCursor = z.tuple([z.int().min(0), z.iso.datetime(), z.string()]);

/** The nearest deadline first; for resolved problems, the last resolved first. */
async function pageByProblem(where: Where, query: ProblemFilter & PageQuery): Promise<Page<Row>> {
  const [column, order, beyond] =
    query.state === "closed" ? (["closedAt", "desc", "lt"] as const) : (["rankAt", "asc", "gt"] as const);
  const [at, id] = readCursor(query.cursor, problemCursor) ?? [];
  const after = at
    ? [{ [column]: { [`${beyond}e`]: at }, OR: [{ [column]: { [beyond]: at } }, { id: { [beyond]: id } }] }]
    : [];
  const rows = await db().problem.findMany({
    where: { AND: [where, ...after] },
    // PostgreSQL reads the index in order only when it is asked to sort by the column that it found null.
    orderBy: [{ closedAt: order }, ...(column === "rankAt" ? [{ rankAt: order }] : []), { id: order }],
    take: query.limit + 1,
    include: WITH_DOMAIN,
  });
  return toPage(rows, query.limit, (row) => [row[column]?.toISOString() ?? null, row.id]);
}

/** Splits the domains into those with a possible hijack, those with another critical problem, and the rest. */
function tiersOf(where: Where): Prisma.DomainWhereInput[] {
  const hijack = { AND: [where, { kind: "possible_hijack" }] };
  const critical = { AND: [where, { severity: "critical" }] };
  return [
    { problems: { some: hijack } },
    { problems: { none: hijack, some: critical } },
    { AND: [{ problems: { none: hijack } }, { problems: { none: critical } }] },
  ];
}

/** A page is a number of domains with all their problems, so that no domain is split over two pages. */
async function pageByDomain(where: Where, { cursor, limit }: PageQuery): Promise<Page<Row>> {
  const [firstTier = 0, at, id] = readCursor(cursor, domainCursor) ?? [];
  const after = { OR: [{ rankAt: { _min: { gt: at } } }, { rankAt: { _min: { equals: at } }, domainId: { gt: id } }] };
  const places: z.output<typeof domainCursor>[] = [];
  for (const [tier, domain] of tiersOf(where).entries()) {
    if (tier < firstTier || places.length > limit) continue;
    const groups = await db().problem.groupBy({
      by: ["domainId"],
      where: { AND: [where, { domain }] },
      _min: { rankAt: true },
      having: at && tier === firstTier ? after : undefined,
      orderBy: [{ _min: { rankAt: "asc" } }, { domainId: "asc" }],
      take: limit + 1 - places.length,
    });
    for (const { domainId, _min } of groups) places.push([tier, _min.rankAt?.toISOString() ?? "", domainId]);
  }
  const page = toPage(places, limit, (place) => place);
  const ids = page.data.map(([, , domainId]) => domainId);
  const rows = await db().problem.findMany({
    where: { AND: [where, { domainId: { in: ids } }] },
    orderBy: { id: "asc" },
    include: WITH_DOMAIN,
  });
  return { ...page, data: rows.sort((a, b) => ids.indexOf(a.domainId) - ids.indexOf(b.domainId) || byGravity(a, b)) };
}

export async function listProblems(
  actor: Actor,
  query: ProblemFilter & PageQuery & { group?: "domain" },
): Promise<Page<PresentedProblem>> {
  const where = { ...(await problemWhere(actor, query)), ...inState(query.state, new Date()) };
  const grouped = query.group === "domain" && query.state !== "closed";
  const page = await (grouped ? pageByDomain : pageByProblem)(where, query);
  const urls = await loadProviderUrls(page.data);
  return { ...page, data: page.data.map((row) => presentProblem(row, row.domain, urls)) };
}

export async function countProblems(
  actor: Actor,
  among: Omit<ProblemFilter, "state"> = {},
): Promise<z.input<typeof problemCountsSchema>> {
  const [where, now] = [await problemWhere(actor, among), new Date()];
  const count = (...conditions: Where[]): Promise<number> =>
    db().problem.count({ where: { AND: [where, ...conditions] } });
  const [open, critical, snoozed, dismissed] = await Promise.all([
    count(inState("open", now)),
    count(inState("open", now), { severity: "critical" }),
    count(inState("snoozed", now)),
    count(inState("dismissed", now)),
  ]);
  return { open, critical, snoozed, dismissed };
}
