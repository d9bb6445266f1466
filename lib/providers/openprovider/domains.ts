import type { DomainFacts, DomainStatus } from "@/lib/shared/model/domains";
import { toDomainName, toDomainNames } from "@/lib/infra/text/domain-names";
import { toCalendarDate } from "@/lib/shared/text/dates";
import { plural } from "@/lib/shared/text/strings";
import { ProviderError } from "../errors";
import { listOf, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { DomainPage } from "../types";
import { CODES, unexpected } from "./failures";
import type { RestApi } from "./rest";

const PAGE_SIZE = 500;

/** The extension can itself have a dot, as in `co.uk`. */
function writtenName(item: JsonObject): string | undefined {
  const { name, extension } = objectOf(item.domain);
  const parts = [textOf(name), textOf(extension)];
  return parts.every(Boolean) ? parts.join(".") : undefined;
}

/** `FAI` never arrived, and `DEL` was deleted or moved away without saying which: the account holds neither. */
function isHeld({ status, is_deleted: deleted }: JsonObject): boolean {
  return status !== "FAI" && status !== "DEL" && (deleted !== true || status === "RRQ");
}

function statusOf(code: unknown, expiresOn: string | undefined): DomainStatus | undefined {
  if (code === "ACT") return expiresOn && expiresOn < new Date().toISOString().slice(0, 10) ? "expired" : "active";
  return ["REQ", "PEN", "SCH", "RRQ"].includes(textOf(code) ?? "") ? "pending" : undefined;
}

/** Picks named values only: a listed domain also holds its transfer auth codes. */
function factsOf(item: JsonObject): DomainFacts {
  const expiresOn = toCalendarDate(item.expiration_date) ?? toCalendarDate(item.registry_expiration_date);
  const renewBy = toCalendarDate(item.renewal_date);
  const status = statusOf(item.status, expiresOn);
  const nameservers = toDomainNames(listOf(item.name_servers).map((host) => objectOf(host).name));
  return {
    ...(status && { status }),
    ...(expiresOn && { expiresOn }),
    ...(renewBy && { renewBy }),
    // `default` defers to an account setting, so it states nothing here.
    ...((item.autorenew === "on" || item.autorenew === "off") && { autoRenew: item.autorenew === "on" }),
    ...(typeof item.is_locked === "boolean" && { transferLock: item.is_locked }),
    ...(nameservers.length > 0 && { nameservers }),
  };
}

export async function* listDomains(api: RestApi): AsyncGenerator<DomainPage> {
  const seen = new Set<string>();
  let offset = 0;
  let expected = 0;
  do {
    const { results, total } = await api.get(`/domains?order_by.id=asc&limit=${PAGE_SIZE}&offset=${offset}`);
    if (typeof total !== "number") throw unexpected("with a domain list that has no total");
    // A domain that leaves meanwhile shifts another off its page, so the highest total counts.
    expected = Math.max(expected, total);
    const items = listOf(results).map(objectOf);
    if (items.length === 0) break;
    offset += items.length;
    const domains = items.flatMap((item) => {
      const ref = textOf(item.id);
      const written = writtenName(item);
      if (written) seen.add(ref ?? written);
      const name = toDomainName(written);
      return name && isHeld(item) ? [{ name, ref, facts: factsOf(item) }] : [];
    });
    yield { domains, total };
  } while (offset < expected);
  if (seen.size < expected)
    throw new ProviderError(
      "unavailable",
      `Openprovider listed only ${seen.size} of ${plural(expected, "domain")}. The list may have changed meanwhile; try again.`,
    );
}

export async function lookUpDomain(api: RestApi, ref: string): Promise<string | null> {
  if (!/^\d+$/.test(ref)) return null;
  const answer = await api.call("GET", `/domains/${ref}`);
  return answer.code === CODES.notInAccount ? null : (toDomainName(writtenName(api.dataOf(answer))) ?? null);
}
