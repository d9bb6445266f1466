import type { DomainFacts } from "@/lib/shared/model/domains";
import { toDomainNames } from "@/lib/infra/text/domain-names";
import type { Category } from "@/lib/shared/model/events";
import { toCalendarDate } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import {
  because,
  expiredMeaning,
  meaningOf,
  nameserversMeaning,
  subjectOf,
  unknownMeaning,
  type Meaning,
  type Operation,
} from "../shared/meaning";
import { isObject, textOf, type JsonObject } from "../shared/payload";
import type { EventType } from "./catalogue";
import {
  CLAIM_STEPS,
  DELETION_REASONS,
  ORDER_KINDS,
  ORDER_STEPS,
  TRADE_STEPS,
  TRANSFER_STEPS,
  VERIFICATION_STEPS,
  type Step,
} from "./statuses";

interface EventInput {
  data: JsonObject;
  domains: string[];
  occurredAt?: Date;
}

type Reading = Meaning & { facts?: DomainFacts };

/** A status word in one spelling. OpenSRS's own guide writes "cancelled" both ways. */
function wordOf(value: unknown): string {
  return (textOf(value) ?? "")
    .toLowerCase()
    .replace(/[\s-]+/g, "_")
    .replace("canceled", "cancelled");
}

function unknownStep(category: Category, subject: string, value: unknown): Reading {
  const word = textOf(value);
  const summary = word ? `${subject} is now “${oneLine(word, 60)}”` : `${subject} changed`;
  return { category, outcome: "info", severity: "info", summary };
}

/** A step of an order, transfer or change, in a sentence of its own with `subject`. */
function progress(
  operation: Operation | undefined,
  subject: string,
  steps: ReadonlyMap<string, Step>,
  value: unknown,
): Reading {
  const step = steps.get(wordOf(value));
  if (!step) return unknownStep(operation ?? "order", subject, value);
  const summary = `${subject} ${step.words}`;
  if (operation) return { ...meaningOf(operation, step.stage, []), summary };
  return { category: "order", outcome: step.stage, severity: step.stage === "failed" ? "warning" : "info", summary };
}

/** The same, except that a completed step is worded as at every other provider. */
function operationProgress(
  operation: Operation,
  noun: string,
  steps: ReadonlyMap<string, Step>,
  value: unknown,
  domains: string[],
): Reading {
  const reading = progress(operation, `${noun} ${subjectOf(domains)}`, steps, value);
  return reading.outcome === "succeeded" ? meaningOf(operation, "succeeded", domains) : reading;
}

function order({ data, domains }: EventInput): Reading {
  const { noun = "Order", operation } = ORDER_KINDS.get(wordOf(data.order_reg_type)) ?? {};
  const status = wordOf(data.order_status);
  if (operation && status === "declined") return meaningOf(operation, "failed", domains, "the order was declined");
  const reading = progress(operation, `${noun} for ${subjectOf(domains)}`, ORDER_STEPS, data.order_status);
  // Saved drafts and invalid orders are "pending" too, and a draft is "cancelled" when another order is submitted.
  const mayBeDraft = status === "pending" || status === "cancelled";
  return mayBeDraft ? { ...reading, severity: "info", status: undefined, facts: { mention: "draft" } } : reading;
}

function deleted({ data, domains }: EventInput): Reading {
  const reason = wordOf(data.reason);
  if (/^transferr?ed$/.test(reason)) return meaningOf("transfer_out", "succeeded", domains);
  return {
    ...meaningOf("deletion", "succeeded", domains, DELETION_REASONS.get(reason) ?? textOf(data.reason)),
    facts: { redemptionEndsOn: toCalendarDate(data.redemption_grace_period_end_date) },
  };
}

export function nameserversOf(list: unknown): string[] {
  const entries: unknown[] = typeof list === "string" ? list.split(/[\s,;]+/) : [list].flat();
  return toDomainNames(entries.map((entry) => (isObject(entry) ? entry.name : entry)));
}

function nameserverUpdate({ data, domains }: EventInput): Reading {
  const nameservers = nameserversOf(data.nameserver_list);
  return { ...nameserversMeaning(domains, nameservers), facts: nameservers.length > 0 ? { nameservers } : {} };
}

function verification({ data, domains }: EventInput): Reading {
  const subject = `Registrant verification for ${subjectOf(domains)}`;
  const step = VERIFICATION_STEPS.get(wordOf(data.verification_status));
  if (!step) return unknownStep("verification", subject, data.verification_status);
  const { outcome, severity, state, words } = step;
  return {
    category: "verification",
    outcome,
    severity,
    summary: because(`${subject} ${words}`, outcome === "failed" ? textOf(data.last_note) : undefined),
    status: state === "suspended" ? "suspended" : undefined,
    facts: state && { verification: { state } },
  };
}

function zoneCheck({ data, domains }: EventInput): Reading {
  const subject = `The registry's DNS check of ${subjectOf(domains)}`;
  const result = wordOf(data.zone_check_status);
  if (result !== "valid" && result !== "invalid") return unknownStep("dns", subject, data.zone_check_status);
  const passed = result === "valid";
  return {
    category: "dns",
    outcome: passed ? "succeeded" : "failed",
    severity: passed ? "info" : "warning",
    summary: `${subject} ${passed ? "passed" : "failed"}`,
    facts: { zoneCheck: result },
  };
}

function message({ data, domains }: EventInput): Reading {
  const subject = domains.length > 0 ? `An OpenSRS email about ${subjectOf(domains)}` : "An OpenSRS email";
  return unknownStep("account", subject, data.message_status);
}

const READERS: Record<EventType, (input: EventInput) => Reading> = {
  // Not a sale: transfers, redemptions and imports are announced this way as well.
  "DOMAIN.CREATED": ({ domains }) => ({
    category: "registration",
    outcome: "info",
    severity: "info",
    summary: `${subjectOf(domains)} was added to the account`,
    status: "active",
  }),
  "DOMAIN.REGISTERED": ({ domains, occurredAt }) => ({
    ...meaningOf("registration", "succeeded", domains),
    facts: { registeredOn: toCalendarDate(occurredAt?.toISOString()) },
  }),
  "DOMAIN.RENEWED": ({ domains }) => meaningOf("renewal", "succeeded", domains),
  "DOMAIN.EXPIRED": ({ domains }) => expiredMeaning(domains),
  "DOMAIN.DELETED": deleted,
  "DOMAIN.NAMESERVER_UPDATE": nameserverUpdate,
  "DOMAIN.REGISTRANT_VERIFICATION_STATUS_CHANGE": verification,
  "DOMAIN.ZONE_CHECK_STATUS_CHANGE": zoneCheck,
  "DOMAIN.ICANN_TRADE_STATUS_CHANGE": ({ data, domains }) =>
    operationProgress("registrant", "Change of registrant for", TRADE_STEPS, data.trade_status, domains),
  "DOMAIN.MESSAGE_STATUS_CHANGE": message,
  "ORDER.STATUS_CHANGE": order,
  "ORDER.CLAIM_STATUS_CHANGE": ({ data, domains }) =>
    progress(undefined, `Claims notice for ${subjectOf(domains)}`, CLAIM_STEPS, data.claim_status),
  "TRANSFER.STATUS_CHANGE": ({ data, domains }) =>
    operationProgress("transfer_in", "Incoming transfer of", TRANSFER_STEPS, data.transfer_status, domains),
  "TRANSFER.MESSAGE_STATUS_CHANGE": message,
};

export function interpret(type: string, input: EventInput): Reading {
  if (Object.hasOwn(READERS, type)) {
    const reading = READERS[type as EventType](input);
    return { ...reading, facts: { expiresOn: toCalendarDate(input.data.expiration_date), ...reading.facts } };
  }
  // The objects of these two are not known for sure.
  if (type.endsWith(".MESSAGE_STATUS_CHANGE")) return message(input);
  if (type.endsWith(".ICANN_TRADE_STATUS_CHANGE")) return READERS["DOMAIN.ICANN_TRADE_STATUS_CHANGE"](input);
  return unknownMeaning(type, input.domains);
}
