import type { TimelineStatement } from "../types";
import { HOSTING_CATEGORIES, noLongerRegistered, REGISTRAR_CATEGORIES, removal, type Reading } from "./meaning";

function replaceWith({ type, facts }: TimelineStatement, { status, ...meaning }: Reading): TimelineStatement {
  return { type, ...meaning, facts: status ? { ...facts, status } : { mention: "hosting" } };
}

/**
 * Release 0.1.0 did not record that a domain was only hosted. It shows all the same: every registered domain's object
 * has an expiry and an auto-renew setting, and a hosted one's has neither.
 */
export function correctStatement(statement: TimelineStatement): TimelineStatement {
  const { type, category, summary, facts } = statement;
  const hosted = facts.expiresOn === undefined;
  const deleted = type === "domain.delete" && /^(.+) was deleted from the account$/.exec(summary)?.[1];
  if (deleted) return replaceWith(statement, removal(deleted, hosted && facts.autoRenew === undefined));
  if (facts.status || !hosted || REGISTRAR_CATEGORIES.includes(category)) return statement;

  const changed = type === "domain.state_change" && !facts.mention && /^The state of (.+) changed$/.exec(summary)?.[1];
  if (changed) return replaceWith(statement, noLongerRegistered(changed));
  const hadDomainObject = /^(domain\.|whois_privacy\.|vanity\.|herald\.sync_found$)/.test(type);
  if (!hadDomainObject && !HOSTING_CATEGORIES.includes(category)) return statement;
  return { ...statement, facts: { ...facts, mention: "hosting" } };
}
