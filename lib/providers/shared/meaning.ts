import type { DomainFacts, DomainStatus } from "@/lib/shared/model/domains";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import type { Category, Outcome, Severity } from "@/lib/shared/model/events";
import { oneLine } from "@/lib/shared/text/strings";

/** What an event means, apart from its facts. */
export interface Meaning {
  category: Category;
  outcome: Outcome;
  severity: Severity;
  summary: string;
  status?: DomainStatus;
}

/** The operations that every registrar has. Each has one wording and severity, whichever provider reports them. */
export type Operation = Extract<
  Category,
  "registration" | "renewal" | "transfer_in" | "transfer_out" | "deletion" | "restore" | "registrant"
>;
export type Stage = Exclude<Outcome, "info">;

interface OperationWords {
  noun: string;
  done: (domain: string) => string;
  severity: Partial<Record<Stage, Severity>>;
  status: Partial<Record<Stage, DomainStatus>>;
}

// A cancelled order is as severe as a failed one: the result is the same, and DNSimple has no other word for a failure.
const OPERATIONS: Record<Operation, OperationWords> = {
  registration: {
    noun: "Registration of",
    done: (domain) => `${domain} was registered`,
    severity: { failed: "warning", cancelled: "warning" },
    status: { pending: "pending", succeeded: "active" },
  },
  renewal: {
    noun: "Renewal of",
    done: (domain) => `${domain} was renewed`,
    severity: { failed: "critical", cancelled: "critical" },
    status: { succeeded: "active" },
  },
  transfer_in: {
    noun: "Incoming transfer of",
    done: (domain) => `${domain} was transferred in`,
    severity: { failed: "warning", cancelled: "warning" },
    status: { pending: "pending", succeeded: "active" },
  },
  transfer_out: {
    noun: "Outgoing transfer of",
    done: (domain) => `${domain} was transferred away`,
    severity: { pending: "critical", succeeded: "critical" },
    status: { pending: "transferring_out", succeeded: "transferred_out", failed: "active", cancelled: "active" },
  },
  deletion: {
    noun: "Deletion of",
    done: (domain) => `${domain} was deleted`,
    severity: { pending: "critical", succeeded: "critical", failed: "warning" },
    status: { succeeded: "deleted" },
  },
  restore: {
    noun: "Restore of",
    done: (domain) => `${domain} was restored`,
    severity: { failed: "critical", cancelled: "critical" },
    status: { succeeded: "active" },
  },
  registrant: {
    noun: "Change of registrant for",
    done: (domain) => `The registrant of ${domain} was changed`,
    severity: { pending: "warning", succeeded: "warning", failed: "warning" },
    status: {},
  },
};

const STAGE_WORDS = { pending: "is under way", failed: "failed", cancelled: "was cancelled" } as const;

/** How a summary names the domains of an event. */
export function subjectOf(domains: readonly string[]): string {
  const [first, second] = domains.slice(0, 2).map(toUnicodeName);
  if (!first) return "an unnamed domain";
  if (!second) return first;
  return domains.length === 2 ? `${first} and ${second}` : `${first} and ${domains.length - 1} other domains`;
}

/** `sentence`, followed by the provider's own words where it gave any. */
export function because(sentence: string, reason?: string): string {
  return reason ? `${sentence}: ${oneLine(reason, 200).replace(/\.$/, "")}` : sentence;
}

export function meaningOf(operation: Operation, stage: Stage, domains: readonly string[], reason?: string): Meaning {
  const words = OPERATIONS[operation];
  const subject = subjectOf(domains);
  const sentence = stage === "succeeded" ? words.done(subject) : `${words.noun} ${subject} ${STAGE_WORDS[stage]}`;
  return {
    category: operation,
    outcome: stage,
    severity: words.severity[stage] ?? "info",
    summary: because(domains.length > 0 ? sentence : sentence.replace(/^a/, "A"), reason),
    status: words.status[stage],
  };
}

/** The meaning of a changed setting, or undefined if `facts` has none. Of several, the most severe is named. */
export function settingMeaning(facts: DomainFacts, domains: readonly string[]): Meaning | undefined {
  const subject = subjectOf(domains);
  const setting = (severity: Severity, summary: string): Meaning => ({
    category: "settings",
    outcome: "succeeded",
    severity,
    summary,
  });
  if (facts.transferLock === false) return setting("warning", `Transfer lock removed from ${subject}`);
  if (facts.autoRenew === false) return setting("warning", `Auto-renew turned off for ${subject}`);
  if (facts.transferLock) return setting("info", `Transfer lock added to ${subject}`);
  return facts.autoRenew ? setting("info", `Auto-renew turned on for ${subject}`) : undefined;
}

export function nameserversMeaning(domains: readonly string[], nameservers: readonly string[] = []): Meaning {
  const target = nameservers.length > 0 ? ` to ${oneLine(nameservers.join(", "), 150)}` : "";
  return {
    category: "nameservers",
    outcome: "succeeded",
    severity: "warning",
    summary: `Name servers of ${subjectOf(domains)} changed${target}`,
  };
}

const CALL_TO_ACT =
  /top.?up|balance|funds|payment|insufficient|attention|action (is )?(required|needed)|urgent|please|\bmust\b|overdue|unable|cannot|could not|\bfail|suspend|will (expire|be deleted)/i;

/** Whether a provider's free text asks for something to be done. No provider has a field that says so. */
export function asksForAction(message: string | undefined): boolean {
  return CALL_TO_ACT.test(message ?? "");
}

/** An operation that is under way, with what the provider said about it. If that asks for action, it is a warning. */
export function noticeMeaning(operation: Operation, domains: readonly string[], message?: string): Meaning {
  const meaning = meaningOf(operation, "pending", domains, message);
  if (meaning.severity !== "info" || !asksForAction(message)) return meaning;
  const sentence = `${OPERATIONS[operation].noun} ${subjectOf(domains)} needs attention`;
  return { ...meaning, severity: "warning", summary: because(sentence, message) };
}

export function registryMessageMeaning(domains: readonly string[], message?: string): Meaning {
  const about = domains.length > 0 ? ` about ${subjectOf(domains)}` : "";
  return {
    category: "other",
    outcome: "info",
    severity: asksForAction(message) ? "warning" : "info",
    summary: because(`Registry message${about}`, message),
  };
}

export function expiredMeaning(domains: readonly string[]): Meaning {
  return {
    category: "expiry",
    outcome: "info",
    severity: "critical",
    summary: `${subjectOf(domains)} has expired`,
    status: "expired",
  };
}

export function unknownMeaning(type: string, domains: readonly string[], message?: string): Meaning {
  const about = domains.length > 0 ? ` for ${subjectOf(domains)}` : "";
  return {
    category: "other",
    outcome: "info",
    severity: asksForAction(message) ? "warning" : "info",
    summary: because(`Unrecognised event ${oneLine(type, 100)}${about}`, message),
  };
}
