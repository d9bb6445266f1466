import type { Actor } from "@/lib/auth/actor";
import { audit } from "@/lib/auth/audit/write";
import { findDomain } from "@/lib/core/domains/detail";
import { type DomainFilter, domainWhere, MAX_TAGS } from "@/lib/core/domains/filter";
import { findDomainStep } from "@/lib/core/domains/steps";
import { type HeraldEvent, raiseEvents } from "@/lib/core/events/raise";
import type { Prisma } from "@/lib/generated/prisma/client";
import { db, pool } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { isReverseZone, registrationOf, toDomainNames, toUnicodeName } from "@/lib/infra/text/domain-names";
import { detailsOf } from "@/lib/providers/shared/payload";
import { ApiError, invalid } from "@/lib/shared/errors";
import { type ImportRow, MAX_NAMES, type SubdomainChoice } from "@/lib/shared/model/imports";
import type { StepReply, StepRequest } from "@/lib/shared/steps";
import { formatDay } from "@/lib/shared/text/format-day";
import { oneLine, plural } from "@/lib/shared/text/strings";
import { cleanCell, readName } from "./cells";
import { applyLabels, isNews, isWatched, knownDomains, relabels } from "./changes.sql";

const MAX_REMOVED = 10_000;
const NAMED_IN_ERROR = 5;

/** In the portfolio on the word of a file or a person, or because a provider's event merely named it. */
const REMOVABLE: Prisma.DomainWhereInput = {
  inPortfolio: true,
  OR: [{ connectionId: null }, { status: "unknown", deadline: null }],
};
/** The rest of the portfolio. */
const AT_A_PROVIDER: Prisma.DomainWhereInput = { inPortfolio: true, NOT: REMOVABLE };

interface Entry extends Pick<ImportRow, "expiresOn" | "renewBy" | "autoRenew" | "customer"> {
  names: string[];
  tags?: string[];
  subdomains?: SubdomainChoice;
}

/** What a person enters has the rank of a file, and like an import it notifies nobody. */
function entryEvent(actor: Actor, name: string, said: Pick<HeraldEvent, "type" | "summary" | "facts">): HeraldEvent {
  return {
    ...said,
    workspaceId: actor.workspaceId,
    connectionId: null,
    provider: "herald",
    source: "import",
    dedupeKey: newId("evt"),
    category: said.facts?.expiresOn ? "expiry" : "other",
    domains: [name],
    details: detailsOf({ By: actor.name }),
    history: true,
  };
}

function announce(tx: Transaction, { workspaceId }: Actor): void {
  for (const topic of ["imports", "domains"] as const) signal(topic, workspaceId, tx);
}

function describe(names: readonly string[]): string {
  return names.length === 1 && names[0] ? toUnicodeName(names[0]) : plural(names.length, "domain");
}

/** The stored form of each name. One that is wrong refuses them all, so that none is lost among the rest. */
async function checkedNames({ workspaceId }: Actor, { names, subdomains }: Entry): Promise<string[]> {
  const read = names.map((typed) => readName(cleanCell(typed)));
  const known = await knownDomains(pool(), workspaceId, toDomainNames(read));
  const checked = new Set<string>();
  const wrong: [field: string, message: string][] = [];
  for (const [index, name] of read.entries()) {
    const registration = name && registrationOf(name);
    const field = `names.${index}`;
    if (!name) wrong.push([field, `“${oneLine(names[index] ?? "", 60)}” is not a domain name.`]);
    else if (name === registration || isWatched(known.get(name))) checked.add(name);
    else if (isReverseZone(name)) wrong.push([field, `${name} is a reverse DNS zone, not a registration.`]);
    else if (!registration) wrong.push([field, `${name} is a suffix under which domains are registered.`]);
    else if (subdomains) checked.add(subdomains === "keep" ? name : registration);
    else wrong.push([field, `${name} is a subdomain. Its registration is ${registration}.`], ["subdomains", ""]);
  }
  const causes = wrong.flatMap(([, message]) => message || []);
  if (causes.length === 0) return [...checked];
  const more = causes.length > NAMED_IN_ERROR ? ` ${causes.length - NAMED_IN_ERROR} more are wrong.` : "";
  throw new ApiError(
    "invalid",
    `${causes.slice(0, NAMED_IN_ERROR).join(" ")}${more} Nothing was added.`,
    Object.fromEntries(wrong.map(([field, message]) => [field, message || "Give `registration` or `keep`."])),
  );
}

/** Adds the names that are new, and gives the others the dates and labels. It also undoes a removal. */
export async function addDomains(
  actor: Actor,
  entry: Entry,
): Promise<Record<"added" | "updated" | "unchanged", string[]>> {
  const { expiresOn, renewBy, autoRenew, tags = [], customer } = entry;
  const facts = { expiresOn, renewBy, autoRenew };
  const names = await checkedNames(actor, entry);
  const rows = names.map((name, row): ImportRow => ({ ...facts, row, name, tags, customer: customer || undefined }));
  return inTransaction(async (tx) => {
    const known = await knownDomains(tx, actor.workspaceId, names);
    const result = { added: [] as string[], updated: [] as string[], unchanged: [] as string[] };
    const events: HeraldEvent[] = [];
    for (const row of rows) {
      const domain = known.get(row.name);
      if (new Set([...(domain?.tags ?? []), ...tags]).size > MAX_TAGS)
        throw invalid({ tags: `${row.name} would have more than ${MAX_TAGS} tags.` });
      const news = isNews(row, domain);
      result[!domain?.inPortfolio ? "added" : news || relabels(row, domain) ? "updated" : "unchanged"].push(row.name);
      if (!news) continue;
      const expiring = expiresOn ? `, expiring on ${formatDay(expiresOn)}` : "";
      const summary = `${toUnicodeName(row.name)} was ${domain?.inPortfolio ? "corrected" : "added"} by hand${expiring}`;
      events.push(entryEvent(actor, row.name, { type: "herald.domain_entered", summary, facts }));
    }
    if (events.length > 0) await raiseEvents(events, tx);
    await applyLabels(tx, actor.workspaceId, rows);
    if (result.added.length > 0) await audit(tx, actor, "domains.added", `Added ${describe(result.added)}`);
    if (result.updated.length > 0) await audit(tx, actor, "domains.corrected", `Corrected ${describe(result.updated)}`);
    announce(tx, actor);
    return result;
  });
}

async function findAllToRemove(where: Prisma.DomainWhereInput): Promise<{ name: string }[]> {
  const found = await db().domain.findMany({
    where,
    select: { name: true },
    orderBy: { name: "asc" },
    take: MAX_REMOVED + 1,
  });
  if (found.length <= MAX_REMOVED) return found;
  const most = MAX_REMOVED.toLocaleString("en");
  throw invalid({ filter: `At most ${most} domains can be removed at once. Give \`limit\` to remove more in steps.` });
}

/** Takes out those of the chosen domains that no provider holds. `kept` counts those that one does. */
export async function removeDomains(
  actor: Actor,
  { names = [], filter, limit, cursor }: StepRequest & { names?: string[]; filter?: DomainFilter },
): Promise<{ removed: string[]; kept: number } & StepReply> {
  const { workspaceId } = actor;
  const chosen = filter ? await domainWhere(workspaceId, filter) : { workspaceId, name: { in: toDomainNames(names) } };
  const removable = { AND: [chosen, REMOVABLE] };
  const step = limit === undefined ? undefined : await findDomainStep(removable, limit, cursor);
  const removed = (step?.domains ?? (await findAllToRemove(removable))).map(({ name }) => name);
  const kept = await db().domain.count({ where: { AND: [chosen, AT_A_PROVIDER, step?.span ?? {}] } });
  // The workspace's other events wait during each transaction.
  for (let start = 0; start < removed.length; start += MAX_NAMES) {
    const part = removed.slice(start, start + MAX_NAMES);
    await inTransaction(async (tx) => {
      const events = part.map((name) => {
        const summary = `${toUnicodeName(name)} was removed from the portfolio`;
        return entryEvent(actor, name, { type: "herald.domain_removed", summary, facts: { removed: true } });
      });
      await raiseEvents(events, tx);
      await audit(tx, actor, "domains.removed", `Removed ${describe(part)} from the portfolio`);
      announce(tx, actor);
    });
  }
  return { removed, kept, ...step?.reply };
}

export async function removeDomain(actor: Actor, typed: string): Promise<{ ok: true }> {
  const { name, unicodeName } = await findDomain(actor, typed);
  const { kept } = await removeDomains(actor, { names: [name] });
  if (kept > 0)
    throw new ApiError(
      "conflict",
      `A connected provider holds ${unicodeName}, so it stays in the portfolio until it leaves there. You can mute it.`,
    );
  return { ok: true };
}
