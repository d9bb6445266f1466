import type { DomainFacts } from "@/lib/shared/model/domains";
import { toCalendarDate, toInstant } from "@/lib/shared/text/dates";

export const DATE_FACTS = ["registeredOn", "expiresOn", "renewBy", "redemptionEndsOn"] as const;
const MAX_ORDER_ID = 100;

/** `facts` in one spelling and order, without what is absent or impossible. */
export function validFacts(facts: DomainFacts): DomainFacts {
  const valid: DomainFacts = {};
  if (facts.status && facts.status !== "unknown") valid.status = facts.status;
  for (const key of DATE_FACTS) {
    const date = toCalendarDate(facts[key]);
    if (date) valid[key] = date;
  }
  if (typeof facts.autoRenew === "boolean") valid.autoRenew = facts.autoRenew;
  if (typeof facts.transferLock === "boolean") valid.transferLock = facts.transferLock;
  if (facts.nameservers?.length) valid.nameservers = [...new Set(facts.nameservers)].sort();
  if (facts.verification) {
    const { state, caseId, deadlines = [] } = facts.verification;
    const real = deadlines.flatMap(({ kind, at }) => {
      const instant = toInstant(at);
      return instant ? [{ kind, at: instant.toISOString() }] : [];
    });
    valid.verification = { state, ...(caseId && { caseId }), ...(real.length > 0 && { deadlines: real }) };
  }
  if (facts.zoneCheck) valid.zoneCheck = facts.zoneCheck;
  if (facts.dispute) valid.dispute = facts.dispute;
  if (facts.mention) valid.mention = facts.mention;
  if (facts.orderId) valid.orderId = facts.orderId.slice(0, MAX_ORDER_ID);
  const updatedAt = facts.recordUpdatedAt && toInstant(facts.recordUpdatedAt);
  if (updatedAt) valid.recordUpdatedAt = updatedAt.toISOString();
  const orderedAt = facts.orderedAt && toInstant(facts.orderedAt);
  if (orderedAt) valid.orderedAt = orderedAt.toISOString();
  if (facts.transferPending) valid.transferPending = true;
  if (facts.registrar) valid.registrar = { key: facts.registrar.key, name: facts.registrar.name };
  if (typeof facts.yearAdded === "boolean") valid.yearAdded = facts.yearAdded;
  if (facts.removed) valid.removed = true;
  return valid;
}
