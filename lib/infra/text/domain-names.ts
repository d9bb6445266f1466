import { domainToASCII, domainToUnicode } from "node:url";
import { getDomain } from "tldts";

const LABEL = /^[a-z0-9_](?:[a-z0-9_-]{0,61}[a-z0-9_])?$/;

/** The stored form of a domain or host name: lower-case ASCII (UTS 46), no trailing dot. Undefined for anything else. */
export function toDomainName(value: unknown): string | undefined {
  if (typeof value !== "string" || value.length > 1000) return undefined;
  const text = value.trim();
  // The URL parser would cut the name short at these, or decode them.
  if (/[\s/\\?#%@:]/.test(text)) return undefined;
  const name = domainToASCII(text).replace(/\.$/, "");
  const labels = name.split(".");
  const valid = name.length <= 253 && labels.length > 1 && labels.every((label) => LABEL.test(label));
  return valid && !/\.\d+$/.test(name) ? name : undefined;
}

/** The distinct names among `values`, in their order. */
export function toDomainNames(values: readonly unknown[]): string[] {
  return [...new Set(values.flatMap((value) => toDomainName(value) ?? []))];
}

export function toUnicodeName(name: string): string {
  return name.includes("xn--") ? domainToUnicode(name) || name : name;
}

/** People paste web and email addresses as well as names. Any other text comes back as it is. */
export function hostOf(typed: string): string {
  const inUrl = /^https?:\/\/(?:[^/@]*@)?(?:www\.)?([^/?#:]+)|^([^\s/?#:@.]+\.[^\s/?#:@]+)[/?#:]/i.exec(typed);
  return inUrl?.[1] ?? inUrl?.[2] ?? /@([^\s@<>]+)>?$/.exec(typed)?.[1] ?? typed;
}

/** A host's stored form, and each name above it: `a.b.example` and `b.example`. Empty if it is not a name. */
export function withParents(host: string): string[] {
  const labels = toDomainName(host)?.split(".") ?? [];
  return labels.slice(0, -1).map((_, start) => labels.slice(start).join("."));
}

export function isReverseZone(name: string): boolean {
  return /(^|\.)(in-addr|ip6)\.arpa$/.test(name);
}

/**
 * The registered name that a host is under, or is: `example.uk.net` for `ns1.example.uk.net`. Undefined for a registry's
 * suffix such as `co.uk`, and for a reverse zone. A company's suffix such as `uk.net` is itself a registration.
 */
export function registrationOf(name: string): string | undefined {
  if (isReverseZone(name)) return undefined;
  const under = (allowPrivateDomains: boolean): string | null =>
    getDomain(name, { allowPrivateDomains, extractHostname: false });
  return under(true) ?? under(false) ?? undefined;
}
