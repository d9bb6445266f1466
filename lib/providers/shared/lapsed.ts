import type { DomainFacts } from "@/lib/shared/model/domains";
import { DAY } from "@/lib/shared/text/dates";

/** An automatic renewal can take this long to show in a list. */
const RENEWAL_ALLOWANCE = 2 * DAY;

/** Whether a listed domain has expired, for lists that have no status to say so. */
export function hasLapsed({ expiresOn, autoRenew }: DomainFacts, now: Date): boolean {
  if (!expiresOn) return false;
  const endOfLastDay = Date.parse(expiresOn) + DAY;
  return now.getTime() >= endOfLastDay + (autoRenew === false ? 0 : RENEWAL_ALLOWANCE);
}
