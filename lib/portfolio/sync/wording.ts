import { formatDay } from "@/lib/shared/text/format-day";
import { type DomainFacts, type DomainStatus, OPEN_VERIFICATION_STATES } from "@/lib/shared/model/domains";
import type { HoldingState } from "@/lib/core/state/holding";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import type { Category, Detail, Outcome, Severity } from "@/lib/shared/model/events";
import { SENDER_NAMES, type SenderId } from "@/lib/shared/model/providers";
import { detailsOf } from "@/lib/providers/shared/payload";

export const SYNC_TYPES = {
  found: "herald.sync_found",
  missing: "herald.sync_missing",
  /** Still listed, but only as a hosted zone or a mirror. */
  unregistered: "herald.sync_missing",
  mirrored: "herald.sync_status",
  incoming: "herald.sync_status",
  verification: "herald.sync_status",
  returned: "herald.sync_returned",
  status: "herald.sync_status",
  transfer_ended: "herald.sync_status",
  expiresOn: "herald.sync_expiry",
  nameservers: "herald.sync_nameservers",
  transferLock: "herald.sync_lock",
  autoRenew: "herald.sync_auto_renew",
  /** Values that nothing had stated before. They are no news, and notify nobody. */
  learned: "herald.sync_details",
} as const;

export interface Finding {
  kind: keyof typeof SYNC_TYPES;
  facts: DomainFacts;
}

export interface Difference {
  type: (typeof SYNC_TYPES)[Finding["kind"]];
  category: Category;
  outcome: Outcome;
  severity: Severity;
  summary: string;
  facts: DomainFacts;
  details: Detail[];
}

type Words = [Category, Severity, summary: string];

const STATUS_WORDS: Partial<Record<DomainStatus, Words>> = {
  active: ["other", "info", "active"],
  pending: ["order", "info", "pending"],
  expired: ["expiry", "critical", "expired"],
  suspended: ["other", "critical", "suspended"],
  transferring_out: ["transfer_out", "critical", "being transferred away"],
  transferred_out: ["transfer_out", "critical", "transferred away"],
  deleted: ["deletion", "critical", "deleted"],
};

function dateWords(domain: string, facts: DomainFacts, { values }: HoldingState): Words {
  const [noun, field] = facts.expiresOn
    ? (["Expiry", "expiresOn"] as const)
    : (["Renewal deadline", "renewBy"] as const);
  const [before = "", after = ""] = [values[field]?.value, facts[field]];
  const summary = `${noun} of ${domain} moved from ${formatDay(before)} to ${formatDay(after)}`;
  return after > before ? ["renewal", "info", summary] : ["expiry", "warning", summary];
}

function wordsOf({ kind, facts }: Finding, domain: string, known: HoldingState): Words {
  const provider = SENDER_NAMES[known.provider as SenderId];
  const [category, severity, state] = STATUS_WORDS[facts.status ?? "unknown"] ?? ["other", "info"];
  const aside = severity === "info" ? "" : `, as ${state}`;
  switch (kind) {
    case "found":
      return ["other", severity, `${domain} was found on ${provider}’s domain list${aside}`];
    case "missing":
      return ["other", "critical", `${domain} is no longer on ${provider}’s domain list`];
    case "unregistered":
      return ["other", "critical", `${domain} is no longer registered at ${provider}`];
    case "mirrored":
      return ["other", "warning", `${provider} only mirrors ${domain}, which is registered elsewhere`];
    case "incoming":
      return ["transfer_in", "info", `${provider} lists an order for ${domain}, so it is moving to your account there`];
    case "verification":
      return OPEN_VERIFICATION_STATES.includes(facts.verification?.state ?? "verified")
        ? ["verification", "warning", `${provider} lists ${domain} as needing verification`]
        : ["verification", "info", `${provider} no longer lists ${domain} as needing verification`];
    case "returned":
      return ["other", severity, `${domain} is back on ${provider}’s domain list${aside}`];
    case "status":
      return [category, severity, `${provider} now lists ${domain} as ${state}`];
    case "transfer_ended":
      return ["transfer_out", "info", `${provider} no longer lists ${domain} as being transferred away`];
    case "expiresOn":
      return dateWords(domain, facts, known);
    case "nameservers":
      return ["nameservers", "warning", `Name servers of ${domain} changed to ${facts.nameservers?.join(", ")}`];
    case "transferLock":
      return facts.transferLock
        ? ["settings", "info", `Transfer lock added to ${domain}`]
        : ["settings", "warning", `Transfer lock removed from ${domain}`];
    case "autoRenew":
      return facts.autoRenew
        ? ["settings", "info", `Auto-renew turned on for ${domain}`]
        : ["settings", "warning", `Auto-renew turned off for ${domain}`];
    case "learned":
      return ["other", "info", `${domain} was synced from ${provider}`];
  }
}

/** A list shows the present state and never its reason, so no summary names a cause. */
export function describe(finding: Finding, name: string, known: HoldingState): Difference {
  const { kind, facts } = finding;
  const [category, severity, summary] = wordsOf(finding, toUnicodeName(name), known);
  const day = (date?: string): string | undefined => date && formatDay(date);
  const details = detailsOf({
    Expires: day(facts.expiresOn),
    "Renew by": day(facts.renewBy),
    "Can be restored until": day(facts.redemptionEndsOn),
    Registered: day(facts.registeredOn),
    "Auto-renew": facts.autoRenew,
    "Transfer lock": facts.transferLock,
    "Name servers": facts.nameservers,
    "Name servers before": kind === "nameservers" ? known.values.nameservers?.value : undefined,
  });
  const outcome = kind === "transfer_ended" ? "cancelled" : "info";
  return { type: SYNC_TYPES[kind], category, outcome, severity, summary, facts, details };
}
