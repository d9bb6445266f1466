import type { Prisma } from "@/lib/generated/prisma/client";
import { db, escapeLike } from "@/lib/infra/db/database";
import { hostOf, toDomainName, toUnicodeName, withParents } from "@/lib/infra/text/domain-names";
import { toSearchKeys } from "./search.sql";

/** The most domains whose events can be looked up by name in one query. */
export const MAX_NAMES = 10_000;

/** Domains with `q` in their name or customer, and those that a pasted host, URL or email address belongs to. */
export async function domainSearchWhere(q: string): Promise<Prisma.DomainWhereInput> {
  const host = hostOf(q).toLowerCase();
  const part = host.replace(/^www\.(?=.)/, "").replace(/(.)\.$/, "$1");
  const whole = toDomainName(part);
  const [customer = q, ...spellings] = await toSearchKeys(q.replace(/\s+/g, " "), part, toUnicodeName(whole ?? part));
  return {
    OR: [
      ...[...new Set(spellings)].map((spelling) => ({ nameKey: { contains: escapeLike(spelling) } })),
      ...(part.includes("xn--") ? [{ name: { contains: escapeLike(part) } }] : []),
      { name: { in: withParents(host) } },
      { customerKey: { contains: escapeLike(customer) } },
    ],
  };
}

/** The names of the domains that match, or undefined if there are more than `MAX_NAMES`. */
export async function findNames(workspaceId: string, where: Prisma.DomainWhereInput): Promise<string[] | undefined> {
  const rows = await db().domain.findMany({
    where: { workspaceId, ...where },
    select: { name: true },
    take: MAX_NAMES + 1,
  });
  return rows.length > MAX_NAMES ? undefined : rows.map(({ name }) => name);
}
