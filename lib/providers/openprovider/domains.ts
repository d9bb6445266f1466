import { toDomainName } from "@/lib/infra/text/domain-names";
import { plural } from "@/lib/shared/text/strings";
import { ProviderError } from "../errors";
import { listOf, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { DomainPage, ListContext, ListedDomain } from "../types";
import { CODES, unexpected } from "./failures";
import { fullNameOf, readListRow, toBoolean } from "./list-row";
import type { RestApi } from "./rest";

const PAGE_SIZE = 500;

async function* readRows(api: RestApi, filter: string): AsyncGenerator<{ rows: JsonObject[]; total: number }> {
  const seen = new Set<string>();
  let offset = 0;
  let expected = 0;
  do {
    const { results, total } = await api.get(`/domains?order_by.id=asc&limit=${PAGE_SIZE}&offset=${offset}${filter}`);
    if (typeof total !== "number") throw unexpected("with a domain list that has no total");
    // A domain that leaves meanwhile shifts another off its page, so the highest total counts.
    expected = Math.max(expected, total);
    const rows = listOf(results).map(objectOf);
    if (rows.length === 0) break;
    offset += rows.length;
    for (const row of rows) {
      const name = fullNameOf(row);
      if (name) seen.add(textOf(row.id) ?? name);
    }
    yield { rows, total };
  } while (offset < expected);
  if (seen.size < expected)
    throw new ProviderError(
      "unavailable",
      `Openprovider listed only ${seen.size} of ${plural(expected, "domain")}. The list may have changed meanwhile; try again.`,
    );
}

/** Undefined where this login may not see the account's settings: the list is still worth having. */
async function fetchAutoRenewDefault(api: RestApi): Promise<boolean | undefined> {
  return toBoolean(objectOf((await api.readReseller()).settings).is_auto_renew_enabled);
}

/**
 * The plain list may leave out deleted domains, so those are asked for as well. They come last, and only for names with
 * no other row: a name that was deleted and registered again has two.
 */
export async function* listDomains(api: RestApi): AsyncGenerator<DomainPage> {
  const current = new Set<string>();
  const restorable = new Map<string, ListedDomain>();
  let autoRenewDefault: Promise<boolean | undefined> | undefined;
  let listed = 0;

  /** Gives the current domains among `rows`, and keeps the restorable ones for later. */
  async function sortRows(rows: JsonObject[]): Promise<ListedDomain[]> {
    if (rows.some(({ autorenew }) => autorenew === "default")) autoRenewDefault ??= fetchAutoRenewDefault(api);
    const context: ListContext = { now: new Date(), autoRenewByDefault: await autoRenewDefault };
    const domains = rows.flatMap((row) => readListRow(row, context) ?? []);
    for (const domain of domains) if (domain.facts.status === "deleted") restorable.set(domain.name, domain);
    return domains.filter(({ facts }) => facts.status !== "deleted");
  }

  for await (const { rows, total } of readRows(api, "")) {
    const domains = await sortRows(rows);
    for (const { name } of domains) current.add(name);
    yield { domains, total: (listed = total) };
  }
  for await (const { rows } of readRows(api, "&status=DEL")) {
    await sortRows(rows);
    // Even an empty page lets the caller report progress, or stop.
    yield { domains: [], total: listed };
  }
  const domains = [...restorable.values()].filter(({ name }) => !current.has(name));
  if (domains.length > 0) yield { domains, total: Math.max(listed, current.size + domains.length) };
}

/** As in the list, a deleted domain is asked for separately, and a current row outranks it. */
export async function readDomain(api: RestApi, name: string): Promise<ListedDomain | null> {
  for (const filter of ["", "&status=DEL"]) {
    const { results } = await api.get(`/domains?full_name=${encodeURIComponent(name)}${filter}`);
    const rows = listOf(results).map(objectOf);
    const defers = rows.some(({ autorenew }) => autorenew === "default");
    const context = { now: new Date(), autoRenewByDefault: defers ? await fetchAutoRenewDefault(api) : undefined };
    const found = rows.flatMap((row) => readListRow(row, context) ?? []).filter((domain) => domain.name === name);
    const domain = found.find(({ facts }) => facts.status !== "deleted") ?? found[0];
    if (domain) return domain;
  }
  return null;
}

export async function lookUpDomain(api: RestApi, ref: string): Promise<string | null> {
  if (!/^\d+$/.test(ref)) return null;
  const answer = await api.call("GET", `/domains/${ref}`);
  return answer.code === CODES.notInAccount ? null : (toDomainName(fullNameOf(api.dataOf(answer))) ?? null);
}
