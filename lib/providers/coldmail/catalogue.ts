import type { Category, Outcome, Severity } from "@/lib/shared/model/events";
import { expiredMeaning, meaningOf, subjectOf, type Meaning } from "../shared/meaning";
import type { CatalogueEntry } from "../types";

export interface Kind extends CatalogueEntry {
  meaning(domains: readonly string[]): Meaning;
}

interface Traits {
  category?: Category;
  severity?: Severity;
  important?: true;
  unconfirmed?: true;
}

/** `sentence` has `{}` where the domain goes. */
type Row = [type: string, label: string, outcome: Outcome, sentence: string, traits?: Traits];

const unconfirmed = true;
const important = true;
const alert: Traits = { severity: "warning", important };

function group(name: string, rows: Row[]): Kind[] {
  return rows.map(([type, label, outcome, sentence, traits = {}]) => ({
    type,
    group: name,
    label,
    description: `${sentence.replace("{}", "a domain")}.`,
    important: traits.important ?? false,
    ...(traits.unconfirmed && { unconfirmed }),
    meaning: (domains) => ({
      category: traits.category ?? "mailbox",
      outcome,
      severity: traits.severity ?? "info",
      summary: sentence.replace("{}", () => subjectOf(domains)),
    }),
  }));
}

function domainKind(type: string, label: string, description: string, meaning: Kind["meaning"]): Kind {
  return { type, group: "Domain events", label, description, important, meaning };
}

function lapsed(note: string): Kind["meaning"] {
  return (domains) => {
    const meaning = expiredMeaning(domains);
    return { ...meaning, summary: `${meaning.summary} ${note}` };
  };
}

// prettier-ignore
export const KINDS: readonly Kind[] = [
  domainKind("domain.order.success", "Domain order succeeded", "A domain was registered for a customer.",
    (domains) => meaningOf("registration", "succeeded", domains)),
  domainKind("domain.order.failed", "Domain order failed", "A domain could not be registered, so no mailboxes follow.",
    (domains) => meaningOf("registration", "failed", domains)),
  domainKind("domain.renewal.success", "Domain renewal succeeded", "A domain was renewed, automatically or by hand.",
    (domains) => meaningOf("renewal", "succeeded", domains)),
  domainKind("domain.renewal.failed", "Domain renewal failed", "A domain could not be renewed.",
    (domains) => meaningOf("renewal", "failed", domains)),
  { unconfirmed, ...domainKind("domain.grace_period", "Grace period began",
    "A domain expired and can still be renewed, usually for 7 days.", lapsed("and is in its grace period")) },
  { unconfirmed, ...domainKind("domain.expired", "Domain expired",
    "A domain's grace period ended with no renewal.", lapsed("and its grace period is over")) },
  ...group("Mailbox events", [
    ["mailbox.order.success", "Mailbox order succeeded", "succeeded", "A mailbox order for {} was accepted"],
    ["mailbox.order.failed", "Mailbox order failed", "failed", "A mailbox order for {} failed",
      { ...alert, unconfirmed }],
    ["mailbox.created", "Mailbox created", "succeeded", "A mailbox on {} is ready", { unconfirmed }],
    ["mailbox.updated", "Mailbox updated", "succeeded", "A mailbox on {} was changed", { unconfirmed }],
    ["mailbox.exported", "Mailbox exported", "succeeded", "A mailbox on {} was exported", { unconfirmed }],
    ["mailbox.warmup.started", "Warm-up started", "info", "Warm-up began for a mailbox on {}", { unconfirmed }],
    ["mailbox.warmup.removed", "Warm-up removed", "info", "Warm-up was removed from a mailbox on {}", { unconfirmed }],
  ]),
  ...group("Subscription events", [
    ["subscription.renewing", "Subscription renewing", "pending", "The mailbox subscription of {} is being renewed"],
    ["subscription.renewal.success", "Subscription renewal succeeded", "succeeded",
      "The mailbox subscription of {} was renewed"],
    ["subscription.renewal.failed", "Subscription renewal failed", "failed",
      "The mailbox subscription of {} could not be renewed", alert],
    ["subscription.past_due", "Subscription past due", "failed", "Payment for the mailbox subscription of {} is overdue",
      { ...alert, unconfirmed }],
    ["subscription.expired", "Subscription expired", "info", "The mailbox subscription of {} has expired",
      { ...alert, unconfirmed }],
    ["subscription.cancelled", "Subscription cancelled", "cancelled", "The mailbox subscription of {} was cancelled",
      { unconfirmed }],
    ["subscription.updated", "Subscription updated", "info", "The price of the mailbox subscription of {} changed",
      { unconfirmed }],
  ]),
  ...group("Pre-warm-up events", [
    ["prewarmup.order.success", "Pre-warm-up order succeeded", "succeeded", "Pre-warmed mailboxes on {} are ready"],
    ["prewarmup.order.failed", "Pre-warm-up order failed", "failed", "An order of pre-warmed mailboxes on {} failed",
      { ...alert, unconfirmed }],
  ]),
  ...group("DNS events", [
    ["dns-record.updated", "DNS record updated", "succeeded", "A DNS record of {} was changed",
      { category: "dns", unconfirmed }],
  ]),
];

export const catalogue: readonly CatalogueEntry[] = KINDS.map(({ meaning, ...entry }) => entry);
