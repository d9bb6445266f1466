import type { VerificationState } from "@/lib/shared/model/domains";
import type { Outcome, Severity } from "@/lib/shared/model/events";
import type { Operation, Stage } from "../shared/meaning";

// OpenSRS's status words. Every list is open: a word that is not here is shown as given.

function table<Value>(values: Record<string, Value>): ReadonlyMap<string, Value> {
  return new Map(Object.entries(values));
}

/** `words` complete a sentence whose subject is the order, transfer or change. */
export interface Step {
  stage: Stage;
  words: string;
}

const completed: Step = { stage: "succeeded", words: "was completed" };
const cancelled: Step = { stage: "cancelled", words: "was cancelled" };

export const ORDER_STEPS = table<Step>({
  pending: { stage: "pending", words: "is pending" },
  pending_fax: { stage: "pending", words: "is waiting for a fax" },
  waiting: { stage: "pending", words: "is under way" },
  // Despite the word, it is not finished.
  processed: { stage: "pending", words: "is waiting for the owner or the registry" },
  declined: { stage: "failed", words: "was declined" },
  completed,
  cancelled,
});

export const ORDER_KINDS = table<{ noun: string; operation?: Operation }>({
  new: { noun: "Registration order", operation: "registration" },
  premium: { noun: "Premium registration order", operation: "registration" },
  sunrise: { noun: "Sunrise registration order", operation: "registration" },
  landrush: { noun: "Landrush registration order", operation: "registration" },
  renewal: { noun: "Renewal order", operation: "renewal" },
  transfer: { noun: "Transfer order", operation: "transfer_in" },
  change_contact: { noun: "Contact change order", operation: "registrant" },
  whois_privacy: { noun: "WHOIS privacy order" },
});

export const CLAIM_STEPS = table<Step>({
  initiated: { stage: "pending", words: "is waiting for an answer" },
  accepted: { stage: "succeeded", words: "was accepted" },
  declined: { stage: "failed", words: "was declined" },
  cancelled,
});

export const TRANSFER_STEPS = table<Step>({
  pending_owner: { stage: "pending", words: "is waiting for the owner's approval" },
  pending_admin: { stage: "pending", words: "is waiting for an administrator's approval" },
  pending_registry: { stage: "pending", words: "is waiting for the registry" },
  completed,
  cancelled,
});

export const TRADE_STEPS = table<Step>({
  initiated: { stage: "pending", words: "was started" },
  pending_current_registrant: { stage: "pending", words: "is waiting for the current registrant" },
  current_registrant_approved: { stage: "pending", words: "was approved by the current registrant" },
  current_registrant_approved_by_da: { stage: "pending", words: "was approved by the current registrant's agent" },
  pending_new_registrant: { stage: "pending", words: "is waiting for the new registrant" },
  new_registrant_approved: { stage: "pending", words: "was approved by the new registrant" },
  new_registrant_approved_by_da: { stage: "pending", words: "was approved by the new registrant's agent" },
  cancelled_by_new_change: { stage: "cancelled", words: "was replaced by a newer change" },
  cancelled_by_current_registrant: { stage: "cancelled", words: "was cancelled by the current registrant" },
  cancelled_by_new_registrant: { stage: "cancelled", words: "was cancelled by the new registrant" },
  cancelled_by_reseller: { stage: "cancelled", words: "was cancelled by the reseller" },
  timeout: { stage: "failed", words: "was not approved in time" },
  completed,
});

export const VERIFICATION_STEPS = table<{
  outcome: Outcome;
  severity: Severity;
  state?: VerificationState;
  words: string;
}>({
  unverified: { outcome: "info", severity: "info", state: "not_needed", words: "has not been requested" },
  not_applicable: { outcome: "info", severity: "info", state: "not_needed", words: "is not needed" },
  pending: { outcome: "pending", severity: "warning", state: "pending", words: "is required" },
  verifying: {
    outcome: "pending",
    severity: "warning",
    state: "pending",
    words: "is required, and the registrant was emailed",
  },
  // These two state nothing new: a suspension or a bounce stands until "verified" arrives.
  admin_reviewing: { outcome: "pending", severity: "info", words: "is being reviewed by Tucows" },
  marking_as_verified: { outcome: "pending", severity: "info", words: "is about to be confirmed" },
  verified: { outcome: "succeeded", severity: "info", state: "verified", words: "was completed" },
  bounced: {
    outcome: "failed",
    severity: "warning",
    state: "bounced",
    words: "cannot go on, because the email to the registrant bounced",
  },
  suspended: {
    outcome: "failed",
    severity: "critical",
    state: "suspended",
    words: "is overdue, and the domain is suspended",
  },
});

export const DELETION_REASONS = table({
  expired: "it was not renewed",
  auction: "it went to auction",
  historical: "it was an old record",
  by_request: "on request",
  delete_domain_api: "on request, through the API",
});
