import { DAY } from "@/lib/shared/text/dates";
import type { Happening, HeldDomain, Subject } from "./types";

export const DEFAULT_NAMESERVERS = ["ns1.dns.example", "ns2.dns.example"];

/** The subject's expiry, or a year after the event. */
export function expiryOf(subject: Subject): string {
  return subject.expiresOn ?? new Date((subject.at?.getTime() ?? Date.now()) + 365 * DAY).toISOString().slice(0, 10);
}

/** Makes an account's domain list reflect what happened. */
export function applyHappening(portfolio: Map<string, HeldDomain>, happening: Happening, subject: Subject): void {
  const held = portfolio.get(subject.domain);
  if (happening === "deleted" || happening === "transferred_out") {
    portfolio.delete(subject.domain);
  } else if (["registered", "transferred_in", "restored", "renewed"].includes(happening)) {
    const fresh = { autoRenew: true, locked: true, nameservers: subject.nameservers ?? DEFAULT_NAMESERVERS };
    portfolio.set(subject.domain, { ...fresh, ...held, expiresOn: expiryOf(subject), renewBy: undefined });
  } else if (held) {
    if (happening === "nameservers_changed") held.nameservers = subject.nameservers ?? DEFAULT_NAMESERVERS;
    if (happening === "locked" || happening === "unlocked") held.locked = happening === "locked";
    if (happening === "auto_renew_on" || happening === "auto_renew_off") held.autoRenew = happening === "auto_renew_on";
  }
}
