import { toDomainName } from "@/lib/infra/text/domain-names";
import { toCalendarDate } from "@/lib/shared/text/dates";
import { ProviderError } from "../errors";
import { listOf, objectOf, textOf } from "../shared/payload";
import type { DomainPage, ListedDomain } from "../types";
import { attributesOf, type SendCommand } from "./transport";

const PAGE_SIZE = 500;
/** Registrations run for ten years at most. */
const YEARS_AHEAD = 11;

function incomplete(): ProviderError {
  return new ProviderError("unavailable", "OpenSRS's domain list was incomplete, or changed while it was being read.");
}

/** The list has no status. A domain that is set to expire is not renewed, whatever its auto-renew flag says. */
export function readListRow(row: unknown): ListedDomain | undefined {
  const fields = objectOf(row);
  const name = toDomainName(fields.name);
  if (!name) return undefined;
  const expiresOn = toCalendarDate(fields.expiredate);
  const flag = textOf(fields.f_let_expire) === "Y" ? "N" : textOf(fields.f_auto_renew);
  return { name, facts: { ...(expiresOn && { expiresOn }), ...(flag && { autoRenew: flag === "Y" }) } };
}

function requireListRow(row: unknown): ListedDomain {
  const domain = readListRow(row);
  if (!domain) throw incomplete();
  return domain;
}

export async function* listDomains(send: SendCommand): AsyncIterable<DomainPage> {
  const range = { exp_from: "1990-01-01", exp_to: `${new Date().getUTCFullYear() + YEARS_AHEAD}-12-31` };
  const seen = new Set<string>();
  let firstTotal: number | undefined;
  for (let page = 1; ; page++) {
    const paging = { page: String(page), limit: String(PAGE_SIZE) };
    const reply = attributesOf(await send("DOMAIN", "GET_DOMAINS_BY_EXPIREDATE", { ...range, ...paging }));
    const total = Number(textOf(reply.total));
    // A domain that leaves between two pages shifts another out of sight, and only the total shows it.
    if (total !== (firstTotal ??= total)) throw incomplete();
    const domains = listOf(reply.exp_domains)
      .map(requireListRow)
      .filter(({ name }) => !seen.has(name));
    for (const { name } of domains) seen.add(name);
    // `remainder` is a flag, not a count.
    const last = textOf(reply.remainder) === "0" || (reply.remainder === undefined && seen.size >= total);
    if (last ? seen.size < total : domains.length === 0) throw incomplete();
    yield { domains, total };
    if (last) return;
  }
}
