import type { HoldingState } from "@/lib/core/state/holding";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { detailsOf } from "@/lib/providers/shared/payload";
import { type DomainFacts, REGISTRY_DETAILS } from "@/lib/shared/model/domains";
import type { Category, Detail, Outcome, Severity } from "@/lib/shared/model/events";
import { formatDay } from "@/lib/shared/text/format-day";

const TYPES = {
  status: "herald.registry_status",
  redemptionEndsOn: "herald.registry_status",
  registrar: "herald.registry_registrar",
  registeredOn: "herald.registry_registrar",
  transfer: "herald.registry_transfer",
  transferred: "herald.registry_transfer",
  stayed: "herald.registry_transfer",
  expiresOn: "herald.registry_expiry",
  transferLock: "herald.registry_lock",
  nameservers: "herald.registry_nameservers",
  yearAdded: REGISTRY_DETAILS,
  noted: REGISTRY_DETAILS,
} as const;

export interface Change {
  kind: keyof typeof TYPES;
  facts: DomainFacts;
}

export interface Difference {
  type: (typeof TYPES)[Change["kind"]];
  category: Category;
  outcome: Outcome;
  severity: Severity;
  summary: string;
  facts: DomainFacts;
  details: Detail[];
  /** Set for what is only noted, which notifies nobody. */
  history: boolean;
}

interface Context {
  name: string;
  /** What the registry said before. */
  registry?: HoldingState;
  news: boolean;
  today: string;
}

type Words = [Category, Severity, summary: string, Outcome?];

function statusWords({ status = "deleted", redemptionEndsOn = "" }: DomainFacts, domain: string, today: string): Words {
  if (status === "active") return ["other", "info", `The registry shows ${domain} as active again`];
  if (status === "suspended") return ["other", "critical", `The registry shows ${domain} as on hold`];
  const outlook = redemptionEndsOn >= today ? "It can still be restored" : "It can no longer be restored";
  return ["deletion", "critical", `The registry shows ${domain} as deleted. ${outlook}`];
}

function wordsOf({ kind, facts }: Change, { name, registry, today }: Context): Words {
  const domain = toUnicodeName(name);
  switch (kind) {
    case "status":
    case "redemptionEndsOn":
      return statusWords(facts, domain, today);
    case "registrar": {
      const before = registry?.observations.registrar?.[0]?.value.name;
      return ["transfer_out", "critical", `Registrar of ${domain} changed from ${before} to ${facts.registrar?.name}`];
    }
    case "registeredOn":
      return ["deletion", "critical", `${domain} was deleted, and has been registered again`];
    case "transfer":
      return ["transfer_out", "critical", `The registry shows a pending transfer of ${domain}`];
    case "transferred":
      return ["transfer_out", "info", `The registry shows that the transfer of ${domain} is complete`, "succeeded"];
    case "stayed":
      return ["transfer_out", "info", `The registry no longer shows a transfer of ${domain}`, "cancelled"];
    case "expiresOn": {
      const [before = "", after = ""] = [registry?.values.expiresOn?.value, facts.expiresOn];
      const summary = `Expiry of ${domain} moved from ${formatDay(before)} to ${formatDay(after)}`;
      return after > before ? ["renewal", "info", summary] : ["expiry", "warning", summary];
    }
    case "transferLock":
      return facts.transferLock
        ? ["settings", "info", `Transfer lock added to ${domain}`]
        : ["settings", "warning", `Transfer lock removed from ${domain}`];
    case "nameservers":
      return facts.nameservers
        ? ["nameservers", "warning", `Name servers of ${domain} changed to ${facts.nameservers.join(", ")}`]
        : ["nameservers", "warning", `All name servers of ${domain} were removed, so it no longer resolves`];
    case "yearAdded":
    case "noted":
      return facts.yearAdded
        ? ["expiry", "info", `The registry added a year to ${domain}, which does not show that it was renewed`]
        : ["other", "info", `${domain} was checked at its registry`];
  }
}

export function describe(change: Change, context: Context): Difference {
  const { kind, facts } = change;
  const { news, registry } = context;
  const [category, severity, summary, outcome = "info"] = wordsOf(change, context);
  const details = detailsOf({
    Registrar: facts.registrar?.name,
    Expires: facts.expiresOn && formatDay(facts.expiresOn),
    Registered: facts.registeredOn && formatDay(facts.registeredOn),
    "Transfer lock": facts.transferLock,
    "Name servers": facts.nameservers,
    "Name servers before": kind === "nameservers" ? registry?.values.nameservers?.value : undefined,
  });
  const type = news ? TYPES[kind] : REGISTRY_DETAILS;
  return { type, category, outcome, severity: news ? severity : "info", summary, facts, details, history: !news };
}
