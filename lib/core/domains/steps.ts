import { z } from "zod";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { readCursor, toPage } from "@/lib/infra/db/paging";
import type { StepReply } from "@/lib/shared/steps";

/** When the newest domain of the first step's count was created, and the last name of the step before. */
const cursorShape = z.tuple([z.iso.datetime(), z.string()]);

export interface DomainStep {
  domains: { id: string; name: string }[];
  /** The stretch of names that the step went through. The stretches of all the steps cover every name once. */
  span: Prisma.DomainWhereInput;
  reply: StepReply;
}

/** The next `limit` domains that match, by name. Those that Herald first heard of after the first step are left out. */
export async function findDomainStep(
  where: Prisma.DomainWhereInput,
  limit: number,
  cursor: string | undefined,
): Promise<DomainStep> {
  const [carried, after] = readCursor(cursor, cursorShape) ?? [];
  // The bound is read from the rows, since the database's clock may differ from this one.
  const counted = carried ? undefined : await db().domain.aggregate({ where, _count: true, _max: { createdAt: true } });
  const newest = carried ?? (counted?._max.createdAt ?? new Date(0)).toISOString();
  const rows = await db().domain.findMany({
    where: { AND: [where, { name: { gt: after }, createdAt: { lte: newest } }] },
    select: { id: true, name: true },
    orderBy: { name: "asc" },
    take: limit + 1,
  });
  const { data: domains, nextCursor } = toPage(rows, limit, ({ name }) => [newest, name]);
  return {
    domains,
    span: { name: { gt: after, lte: nextCursor ? domains.at(-1)?.name : undefined } },
    reply: { nextCursor, total: counted?._count },
  };
}
