import { DAY } from "@/lib/shared/text/dates";
import type { DeletedDomain, Happening, HeldDomain, Subject } from "./types";

export const DEFAULT_NAMESERVERS = ["ns1.dns.example", "ns2.dns.example"];

/** The subject's expiry, or a year after the event. */
export function expiryOf(subject: Subject): string {
  return subject.expiresOn ?? new Date((subject.at?.getTime() ?? Date.now()) + 365 * DAY).toISOString().slice(0, 10);
}

/** The list entry of a domain that is new to an account. */
export function newEntry(subject: Subject): HeldDomain {
  const nameservers = subject.nameservers ?? DEFAULT_NAMESERVERS;
  return { expiresOn: expiryOf(subject), autoRenew: true, locked: true, nameservers };
}

/** Keeps track of the domains that have left. Call it before `applyHappening`, which forgets them. */
export function trackDeleted(
  { portfolio, deleted }: { portfolio: Map<string, HeldDomain>; deleted: Map<string, DeletedDomain> },
  happening: Happening,
  subject: Subject,
): void {
  const { domain, restorableUntil } = subject;
  if (happening === "restored") deleted.delete(domain);
  if (happening === "deleted" || happening === "transferred_out")
    deleted.set(domain, { ...(portfolio.get(domain) ?? newEntry(subject)), restorableUntil });
}

/** Makes an account's domain list reflect what happened. */
export function applyHappening(portfolio: Map<string, HeldDomain>, happening: Happening, subject: Subject): void {
  const held = portfolio.get(subject.domain);
  if (happening === "deleted" || happening === "transferred_out") {
    portfolio.delete(subject.domain);
  } else if (["registered", "transferred_in", "restored", "renewed"].includes(happening)) {
    portfolio.set(subject.domain, { ...newEntry(subject), ...held, expiresOn: expiryOf(subject), renewBy: undefined });
  } else if (held) {
    if (happening === "nameservers_changed") held.nameservers = subject.nameservers ?? DEFAULT_NAMESERVERS;
    if (happening === "locked" || happening === "unlocked") held.locked = happening === "locked";
    if (happening === "auto_renew_on" || happening === "auto_renew_off") held.autoRenew = happening === "auto_renew_on";
  }
}
