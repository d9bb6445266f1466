import { domainSearchWhere, findNames } from "@/lib/core/domains/search";
import { hostOf, toDomainName, toUnicodeName } from "@/lib/infra/text/domain-names";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db, escapeLike } from "@/lib/infra/db/database";
import type { IdentifiedDraft } from "./draft";
import { ofDomainsWhere } from "./of-domains.sql";

// Names and numbers are countless, and are indexed by trigram. Prose has few words but repeats their trigrams in most
// events, which would make that index useless: a search finds its words in `SearchWord` first, and then their events.

const MAX_TERMS = 10;
/** Fewer letters are in the names of too many customers to mean one. */
const MIN_DOMAIN_SEARCH = 3;
const PROSE = /^[^\p{N}.@/]{1,40}\.?$/u;

function tokensOf(text: string): string[] {
  return text.toLowerCase().normalize("NFC").split(/\s+/).filter(Boolean);
}

/** The columns that a search finds an event by. Every piece of its text between spaces is in one of the two. */
export function searchColumns({ summary, domains, type, externalId }: IdentifiedDraft): {
  words: string[];
  search: string;
} {
  const words = new Set(tokensOf(type));
  const others: string[] = [];
  for (const token of tokensOf(summary)) {
    if (PROSE.test(token)) words.add(token);
    else others.push(token);
  }
  const written = others.join(" ");
  const names = new Set(domains.flatMap((name) => [name, toUnicodeName(name)]));
  const unwritten = [...names].filter((name) => !written.includes(name));
  return { words: [...words], search: [written, ...unwritten, ...tokensOf(externalId ?? "")].join(" ") };
}

async function termWhere(workspaceId: string, term: string): Promise<Prisma.EventWhereInput> {
  const known = await db().searchWord.groupBy({
    by: "word",
    where: { workspaceId, word: { contains: escapeLike(term) } },
  });
  // A whole name is spelt as stored; `toDomainName` would garble part of an international one, so both are tried.
  const spellings = [...new Set([term, toDomainName(hostOf(term)) ?? term])];
  return {
    OR: [
      ...(known.length > 0 ? [{ words: { hasSome: known.map(({ word }) => word) } }] : []),
      ...spellings.map((spelling) => ({ search: { contains: escapeLike(spelling) } })),
    ],
  };
}

/** The domains that `q` finds on the Domains page, other than by the plain text that their events already hold. */
async function namesFoundBy(workspaceId: string, q: string): Promise<string[]> {
  if (q.length < MIN_DOMAIN_SEARCH) return [];
  const asWritten = { unicodeName: { contains: escapeLike(q.toLowerCase()) } };
  return (await findNames(workspaceId, { ...(await domainSearchWhere(q)), NOT: asWritten })) ?? [];
}

/**
 * Events that hold every term of `q`, or whose domain it finds, as by its customer. It covers the events committed
 * before the call.
 */
export async function searchWhere(workspaceId: string, q: string): Promise<Prisma.EventWhereInput> {
  if (/^evt_\w+$/i.test(q)) return { id: q.toLowerCase() };
  const terms = tokensOf(q).slice(0, MAX_TERMS);
  const [names, ...AND] = await Promise.all([
    namesFoundBy(workspaceId, q),
    ...terms.map((term) => termWhere(workspaceId, term)),
  ]);
  return names.length > 0 ? { OR: [{ AND }, await ofDomainsWhere(workspaceId, names)] } : { AND };
}
