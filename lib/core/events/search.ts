import { hostOf, toDomainName, toUnicodeName } from "@/lib/infra/text/domain-names";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db, escapeLike } from "@/lib/infra/db/database";
import type { IdentifiedDraft } from "./draft";

// Names and numbers are countless, and are indexed by trigram. Prose has few words but repeats their trigrams in most
// events, which would make that index useless: a search finds its words in `SearchWord` first, and then their events.

const MAX_TERMS = 10;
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

/** The conditions for events that hold every term of `q`. They cover the events committed before the call. */
export async function searchWhere(workspaceId: string, q: string): Promise<Prisma.EventWhereInput[]> {
  if (/^evt_\w+$/i.test(q)) return [{ id: q.toLowerCase() }];
  return Promise.all(
    tokensOf(q)
      .slice(0, MAX_TERMS)
      .map((term) => termWhere(workspaceId, term)),
  );
}
