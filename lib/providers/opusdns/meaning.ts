import type { Category, Outcome } from "@/lib/shared/model/events";
import { oneLine } from "@/lib/shared/text/strings";
import {
  asksForAction,
  because,
  meaningOf,
  nameserversMeaning,
  noticeMeaning,
  registryMessageMeaning,
  settingMeaning,
  subjectOf,
  unknownMeaning,
  type Meaning,
  type Operation,
} from "../shared/meaning";
import { textOf } from "../shared/payload";
import { changedFields, type OpusdnsEvent } from "./event";
import { changesOf } from "./facts";

const OUTCOMES = new Map<string | undefined, Outcome>([
  ["NOTIFICATION", "pending"],
  ["REMINDER", "pending"],
  ["OVERDUE", "pending"],
  ["SUCCESS", "succeeded"],
  ["FAILURE", "failed"],
  ["CANCELED", "cancelled"],
]);

const OUTCOME_WORDS: Record<Outcome, string> = {
  pending: "is under way",
  succeeded: "was completed",
  failed: "failed",
  cancelled: "was cancelled",
  info: "was reported",
};

interface Kind {
  noun: string;
  category: Category;
  operation?: Operation;
  /** The summary uses `noun`, while severity and status are the operation's. */
  ownWords?: boolean;
  /** Bad news when it goes ahead. */
  harmful?: boolean;
}

function operation(name: Operation, noun: string, ownWords: boolean = false): Kind {
  return { noun, category: name, operation: name, ownWords };
}

const KINDS = new Map<string | undefined, Kind>([
  ["REGISTRATION", operation("registration", "Registration")],
  ["RENEWAL", operation("renewal", "Renewal")],
  ["DELETION", operation("deletion", "Deletion")],
  ["INBOUND_TRANSFER", operation("transfer_in", "Incoming transfer")],
  ["OUTBOUND_TRANSFER", operation("transfer_out", "Outgoing transfer")],
  ["TRANSIT", operation("transfer_out", "Registry transit", true)],
  ["WITHDRAW", operation("transfer_out", "Withdrawal", true)],
  ["REGISTRANT_CHANGE", operation("registrant", "Change of registrant")],
  ["MODIFICATION", { noun: "Update", category: "settings" }],
  ["VERIFICATION", { noun: "Verification", category: "verification" }],
  ["CLONE", { noun: "Cloning", category: "settings" }],
  ["MARKETPLACE_DOMAIN_PURCHASE", { noun: "Marketplace purchase", category: "order" }],
  ["BALANCE", { noun: "Balance update", category: "account" }],
  ["VANITY_NS_PROVISION", { noun: "Set-up", category: "nameservers" }],
  ["VANITY_NS_SUSPENSION", { noun: "Suspension", category: "nameservers", harmful: true }],
  ["VANITY_NS_RESTORATION", { noun: "Restoration", category: "nameservers" }],
  ["VANITY_NS_TERMINATION", { noun: "Termination", category: "nameservers", harmful: true }],
]);

const OBJECT_CATEGORIES = new Map<string, Category>([
  ["CONTACT", "registrant"],
  ["HOST", "nameservers"],
  ["ACCOUNT", "account"],
  ["VANITY_NS_SET", "nameservers"],
]);

function objectWords({ objectType, objectId, domains }: OpusdnsEvent): string {
  if (objectType === "HOST") return objectId ? `host ${oneLine(objectId, 253)}` : "a host";
  if (objectType === "CONTACT") return domains.length > 0 ? `a contact of ${subjectOf(domains)}` : "a contact";
  if (objectType === "VANITY_NS_SET") return "vanity name servers";
  return objectType === "ACCOUNT" ? "the account" : subjectOf(domains);
}

function verificationMeaning(event: OpusdnsEvent, outcome: Outcome, reason?: string): Meaning {
  const overdue = event.subtype === "OVERDUE";
  const required = event.subtype === "REMINDER" ? "is still required" : "is required";
  const words = outcome === "pending" ? (overdue ? "is overdue" : required) : OUTCOME_WORDS[outcome];
  const subject = event.aboutDomain ? "Registrant verification for" : "Verification of";
  return {
    category: "verification",
    outcome,
    severity: overdue || outcome === "failed" ? "critical" : outcome === "pending" ? "warning" : "info",
    summary: because(`${subject} ${objectWords(event)} ${words}`, reason),
  };
}

function updateMeaning(event: OpusdnsEvent, outcome: Outcome, reason?: string): Meaning {
  const fields = changedFields(event);
  const nameservers = fields.includes("nameservers");
  const subject = subjectOf(event.domains);
  const what = nameservers ? "name servers" : oneLine(fields.join(", ").replaceAll("_", " "), 80);
  if (outcome === "succeeded") {
    const changes = changesOf(event);
    const known = nameservers
      ? nameserversMeaning(event.domains, changes.nameservers)
      : settingMeaning(changes, event.domains);
    const summary = because(`Settings of ${subject} changed`, what || event.message);
    return known ?? { category: "settings", outcome, severity: "info", summary };
  }
  return {
    category: nameservers ? "nameservers" : "settings",
    outcome,
    severity: outcome === "failed" || nameservers || asksForAction(reason) ? "warning" : "info",
    summary: because(`A change to ${what ? `the ${what} of ${subject}` : subject} ${OUTCOME_WORDS[outcome]}`, reason),
  };
}

function balanceMeaning({ message }: OpusdnsEvent, outcome: Outcome, reason?: string): Meaning {
  const notice = outcome === "pending";
  const sentence = notice ? "The account's balance needs attention" : `A balance update ${OUTCOME_WORDS[outcome]}`;
  return {
    category: "account",
    outcome: notice ? "info" : outcome,
    severity: notice || outcome === "failed" ? "warning" : "info",
    summary: because(sentence, reason ?? message),
  };
}

function untypedMeaning({ domains, message, error }: OpusdnsEvent, outcome: Outcome): Meaning {
  const meaning = registryMessageMeaning(domains, error.detail ?? message);
  if (outcome === "pending") return meaning;
  return { ...meaning, outcome, severity: outcome === "failed" ? "warning" : meaning.severity };
}

export function meaningOfEvent(event: OpusdnsEvent, type: string): Meaning {
  const outcome = event.part.status === "failed" ? "failed" : (OUTCOMES.get(event.subtype) ?? "info");
  if (!event.type) return untypedMeaning(event, outcome);
  // The type says all there is to say about a success. In any other event, the message may be the real news.
  const message = event.error.detail ?? textOf(event.part.message) ?? event.message;
  const reason = outcome === "succeeded" ? event.error.detail : message;
  const kind = KINDS.get(event.type);
  if (!kind) return unknownMeaning(type, event.domains, message);

  if (event.type === "VERIFICATION") return verificationMeaning(event, outcome, reason);
  if (event.type === "BALANCE") return balanceMeaning(event, outcome, reason);
  if (event.type === "MODIFICATION" && event.aboutDomain) return updateMeaning(event, outcome, reason);

  const summary = because(`${kind.noun} of ${objectWords(event)} ${OUTCOME_WORDS[outcome]}`, reason);
  if (kind.operation && event.aboutDomain && outcome !== "info") {
    const meaning =
      outcome === "pending"
        ? noticeMeaning(kind.operation, event.domains, reason)
        : meaningOf(kind.operation, outcome, event.domains, reason);
    return kind.ownWords ? { ...meaning, summary } : meaning;
  }
  const worrying = kind.harmful ? outcome === "pending" || outcome === "succeeded" : outcome === "failed";
  return {
    category: OBJECT_CATEGORIES.get(event.objectType) ?? kind.category,
    outcome,
    severity: worrying || (outcome !== "cancelled" && asksForAction(reason)) ? "warning" : "info",
    summary,
  };
}
