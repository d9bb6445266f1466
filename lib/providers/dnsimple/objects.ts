import type { DomainFacts, DomainStatus } from "@/lib/shared/model/domains";
import { isReverseZone, toDomainName } from "@/lib/infra/text/domain-names";
import type { Detail } from "@/lib/shared/model/events";
import { toCalendarDate, toInstant } from "@/lib/shared/text/dates";
import { MASK } from "../shared/masking";
import { detailsOf, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { ListedDomain } from "../types";

/** `hosted` is absent: it says that DNSimple is not the registrar, and nothing of the registration. */
export const STATUS_OF_STATE = new Map<unknown, DomainStatus>([
  ["registered", "active"],
  ["expired", "expired"],
]);

/** The facts in a `domain` object, which events and the domain list share. */
export function domainFacts(domain: JsonObject): DomainFacts {
  return {
    status: STATUS_OF_STATE.get(domain.state),
    expiresOn: toCalendarDate(domain.expires_at) ?? toCalendarDate(domain.expires_on),
    autoRenew: typeof domain.auto_renew === "boolean" && domain.state !== "hosted" ? domain.auto_renew : undefined,
  };
}

/** In DNSimple's recordings, a hosted domain has a registrant while it is on order, and none if it is only a zone. */
function hostedFacts(domain: JsonObject): DomainFacts {
  const orderedAt = textOf(domain.registrant_id) && toInstant(domain.updated_at)?.toISOString();
  return { mention: "hosting", ...(orderedAt && { orderedAt }) };
}

/** A domain that leaves stays on the list as `hosted`, like one that was only ever there for its DNS. */
export function readListRow(row: unknown): ListedDomain | undefined {
  const domain = objectOf(row);
  const name = toDomainName(domain.name);
  if (!name) return undefined;
  return {
    name,
    ref: textOf(domain.id),
    facts: domain.state === "hosted" || isReverseZone(name) ? hostedFacts(domain) : domainFacts(domain),
  };
}

function certificateDomain(certificate: JsonObject): string | undefined {
  const commonName = textOf(certificate.common_name)?.toLowerCase();
  // Without the label there is no telling where the domain starts, so the id has to be looked up.
  if (typeof certificate.name !== "string") return undefined;
  const label = certificate.name.trim().toLowerCase();
  if (label === "" || label === "@") return commonName;
  return commonName?.startsWith(`${label}.`) ? commonName.slice(label.length + 1) : undefined;
}

/** The domain, wherever this kind of payload keeps it. `zone_id` holds a name, despite its key. */
export function domainNameIn(data: JsonObject): string | undefined {
  const forward = objectOf(data.email_forward);
  return (
    toDomainName(objectOf(data.domain).name) ??
    toDomainName(objectOf(data.domain).unicode_name) ??
    toDomainName(objectOf(data.zone).name) ??
    toDomainName(objectOf(data.zone_record).zone_id) ??
    toDomainName(objectOf(data.configuration).zone_id) ??
    toDomainName(
      textOf(forward.alias_email ?? forward.from)
        ?.split("@")
        .slice(1)
        .at(-1),
    ) ??
    toDomainName(certificateDomain(objectOf(data.certificate)))
  );
}

/** DNSimple's id for the domain. A zone's id is another thing. */
export function domainIdIn(data: JsonObject): string | undefined {
  const ids = [objectOf(data.domain).id, ...Object.values(data).map((part) => objectOf(part).domain_id)];
  return ids.map(textOf).find((id) => id !== undefined && /^\d{1,20}$/.test(id));
}

/** A webhook's URL is its only credential, so just the origin is kept. */
export function maskUrl(url: string): string {
  return URL.canParse(url) && new URL(url).host ? `${new URL(url).origin}/${MASK}` : MASK;
}

/** Names, addresses and phone numbers of contacts stay out: these lines are sent on to mail and chat. */
export function detailsIn(envelope: JsonObject): Detail[] {
  const data = objectOf(envelope.data);
  const part = (key: string): JsonObject => objectOf(data[key]);
  const [record, change, certificate] = [part("zone_record"), part("state_change"), part("certificate")];
  const [forward, signer, actor] = [part("email_forward"), part("delegation_signer_record"), objectOf(envelope.actor)];
  return detailsOf({
    Expires: domainFacts(part("domain")).expiresOn,
    "Name servers": data.name_servers,
    Automatic: data.auto,
    "Previous state": change.from,
    "New state": change.to,
    Reason: textOf(change.reason)?.replaceAll("_", " "),
    "Record type": record.type,
    "Record name": record.name === "" ? "@" : record.name,
    "Record content": record.content,
    Priority: record.priority,
    TTL: record.ttl,
    "Secondary name servers": part("configuration").name_servers,
    "DS key tag": signer.keytag,
    "DS algorithm": signer.algorithm,
    "DS digest type": signer.digest_type,
    "DS digest": signer.digest,
    Alias: forward.alias_email ?? forward.from,
    "Forwards to": forward.destination_email ?? forward.to,
    "Common name": certificate.common_name,
    "Other names": certificate.alternate_names,
    "Certificate expires": toCalendarDate(certificate.expires_at) ?? toCalendarDate(certificate.expires_on),
    "Privacy expires": toCalendarDate(part("whois_privacy").expires_on),
    "Contact id": part("registrant").id ?? part("contact").id,
    "Name server": part("name_server").name,
    Member: part("user").email ?? part("account_invitation").email,
    Plan: part("subscription").plan_name,
    Template: part("template").name,
    Application: part("oauth_application").name,
    Webhook: part("webhook").url,
    By: actor.entity === "dnsimple" ? "DNSimple" : actor.pretty,
    Account: objectOf(envelope.account).display,
  });
}
