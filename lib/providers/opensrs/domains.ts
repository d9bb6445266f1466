import { toDomainName, toDomainNames } from "@/lib/infra/text/domain-names";
import { toCalendarDate } from "@/lib/shared/text/dates";
import { ProviderError } from "../errors";
import { listOf, objectOf, textOf } from "../shared/payload";
import type { DomainPage, ListedDomain } from "../types";
import { pollQueue } from "./queue";
import { attributesOf, type SendCommand } from "./transport";

const PAGE_SIZE = 500;
/** Registrations run for ten years at most. */
const YEARS_AHEAD = 11;
/** The codes for a domain that is outside the account, or in redemption. */
const NOT_FOUND = [401, 415, 465, 480];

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

export async function readDomain(send: SendCommand, name: string): Promise<ListedDomain | null> {
  const answer = await send("DOMAIN", "GET", { domain: name, type: "all_info" });
  if (answer.kind === "failure" && NOT_FOUND.includes(answer.code)) {
    // A wrong key gets the same "Authentication Error". A harmless call tells them apart, by failing too.
    await pollQueue(send, 1);
    return null;
  }
  const info = attributesOf(answer);
  const lock = textOf(attributesOf(await send("DOMAIN", "GET", { domain: name, type: "status" })).lock_state);
  const expiresOn = toCalendarDate(info.expiredate);
  if (!expiresOn) throw new ProviderError("unavailable", "OpenSRS answered with no expiry date for this domain.");
  const autoRenew = textOf(info.let_expire) === "1" ? "0" : textOf(info.auto_renew);
  const nameservers = toDomainNames(listOf(info.nameserver_list).map((host) => objectOf(host).name));
  return {
    name,
    facts: {
      expiresOn,
      ...(autoRenew && { autoRenew: autoRenew === "1" }),
      ...(lock && { transferLock: lock === "1" }),
      ...(nameservers.length > 0 && { nameservers }),
    },
  };
}
