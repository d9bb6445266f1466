import { lifecycleOf } from "@/lib/providers/registry";
import { type DomainFacts, isHeld, REGISTRY_DETAILS } from "@/lib/shared/model/domains";
import type { Category, EventSource, Outcome } from "@/lib/shared/model/events";
import { DAY } from "@/lib/shared/text/dates";
import { DATE_FACTS, validFacts } from "./facts";
import { type Attempt, NO_TIME, type Observation, type Observations, type Subjects } from "./observations";

/** An event, as far as domain state reads it. A timeline entry keeps all of this. */
export interface Statement {
  id: string;
  connectionId: string | null;
  provider: string;
  source: EventSource;
  type: string;
  category: Category;
  outcome: Outcome;
  summary: string;
  occurredAt: Date;
  facts: DomainFacts;
}

const PLAIN = [
  ...DATE_FACTS,
  "autoRenew",
  "transferLock",
  "nameservers",
  "zoneCheck",
  "dispute",
  "registrar",
  "yearAdded",
] as const;
const ORDERS: readonly Category[] = ["registration", "transfer_in", "order"];

function isArrival({ category, outcome }: Statement): boolean {
  return outcome === "succeeded" && (category === "registration" || category === "transfer_in");
}

function hasFailed({ outcome }: Statement): boolean {
  return outcome === "failed" || outcome === "cancelled";
}

/** Within one instant, things start, arrive, happen, fail, succeed and leave, in that order. */
function stageOf(event: Statement): number {
  if (event.outcome === "pending") return 0;
  if (isArrival(event)) return 1;
  if (event.outcome === "info") return 2;
  if (event.outcome !== "succeeded") return 3;
  return event.category === "transfer_out" || event.category === "deletion" ? 5 : 4;
}

function fnv1a(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash >>> 0;
}

/**
 * Orders the events of one instant by stage, then expiry, then content. Ids would not do, as they are given on arrival.
 *
 * The three are packed into one number, which holds 53 bits exactly: 3 bits for the stage, 17 for the expiry in days
 * since 1970 (enough for the year 2200, the last that Herald accepts), and 32 for a hash of the content.
 */
export function tieBreakOf(event: Statement, facts: DomainFacts): number {
  const expiry = facts.expiresOn ? Date.parse(facts.expiresOn) / DAY : 0;
  const content = [event.connectionId, event.source, event.type, event.summary, JSON.stringify(facts)].join("\n");
  return stageOf(event) * 2 ** 49 + expiry * 2 ** 32 + fnv1a(content);
}

/** A mention says nothing of the registration. A draft can still be a renewal that waits, or an order's withdrawal. */
function mentionSubjects(event: Statement, { mention, orderId }: DomainFacts): Partial<Subjects> {
  const stated: Partial<Subjects> = { mention };
  if (mention === "mirror" && event.source === "sync") stated.mirrored = true;
  if (event.category === "transfer_in" && event.source === "sync") stated.transferIn = { outcome: "pending" };
  if (mention !== "draft") return stated;
  if (event.category === "renewal") stated.renewalOrders = { outcome: event.outcome, ...(orderId && { orderId }) };
  else if (event.outcome === "cancelled" && ORDERS.includes(event.category)) stated.orderWithdrawn = orderId ?? true;
  return stated;
}

function orderSubjects(event: Statement, { orderId, expiresOn }: DomainFacts): Partial<Subjects> {
  const { category, outcome, summary } = event;
  if (outcome === "info") return {};
  const step: Attempt = { outcome, ...(orderId && { orderId }) };
  const attempt = hasFailed(event) ? { ...step, summary, ...(expiresOn && { expiresOn }) } : step;
  const stated: Partial<Subjects> = {};
  if (category === "registration") stated.registration = attempt;
  if (category === "transfer_in") stated.transferIn = attempt;
  if (category === "transfer_out") stated.transferOut = { outcome };
  if (category === "renewal") stated.renewalOrders = step;
  if (outcome !== "pending" && (category === "renewal" || category === "restore")) stated[category] = attempt;
  if (isArrival(event)) stated.arrived = true;
  if (hasFailed(event) && ORDERS.includes(category)) stated.orderFailed = orderId ?? true;
  return stated;
}

function statusSubjects(event: Statement, facts: DomainFacts, undated: boolean): Partial<Subjects> {
  const { category } = event;
  const { status, verification } = facts;
  if (event.source === "import")
    return facts.removed ? { removed: true } : { present: true, ...(status && { status }) };
  if (!status) return {};
  if (status === "pending") return { ordered: facts.orderId ?? true };
  if (status === "transferring_out") return { present: true, transferOut: { outcome: "pending" } };
  // Calling off a transfer or passing verification says "active", yet does not renew an expired domain.
  const inPassing = (category === "transfer_out" && hasFailed(event)) || (category === "verification" && verification);
  if (status === "active" ? inPassing : status === "suspended" && verification?.state === "suspended")
    return { present: true };
  // Some providers call a failed order "deleted", though there never was a domain.
  if (status === "deleted" && hasFailed(event) && ORDERS.includes(category)) return {};
  const bringsItBack = isArrival(event) || category === "restore";
  return undated && isHeld(status) && !bringsItBack ? { undatedStatus: status } : { status };
}

function subjectsOf(event: Statement, facts: DomainFacts, undated: boolean): Partial<Subjects> {
  if (facts.mention) return mentionSubjects(event, facts);
  const stated: Partial<Subjects> = {};
  for (const key of PLAIN) if (key in facts) Object.assign(stated, { [key]: facts[key] });
  if (facts.verification) stated.verification = facts.verification;
  if (!hasFailed(event) && event.outcome !== "pending") {
    if (event.category === "registrant") stated.registrantChanged = true;
    if (event.category === "nameservers" && !facts.nameservers) stated.nameserversChanged = true;
  }
  return Object.assign(stated, orderSubjects(event, facts), statusSubjects(event, facts, undated));
}

/** What `event` says, one observation for each subject. */
export function observationsOf(event: Statement): Observations {
  const facts = validFacts(event.facts);
  const { source } = event;
  const undated = (source === "webhook" || source === "upload") && lifecycleOf(event.provider).undated !== undefined;
  const stated = Object.entries(subjectsOf(event, facts, undated));
  if (stated.length === 0) return {};
  const occurredAt = event.occurredAt.getTime();
  const version = facts.recordUpdatedAt ? Math.min(Date.parse(facts.recordUpdatedAt), occurredAt) : NO_TIME;
  const key: Omit<Observation<unknown>, "value"> = {
    // The time of an upload says nothing of when its events happened. Their records can at least not be newer.
    at: undated && source === "upload" ? version : occurredAt,
    tie: tieBreakOf(event, facts),
    eventId: event.id,
  };
  if (source === "sync" || source === "import" || event.type === REGISTRY_DETAILS) key.listed = true;
  if (undated && source === "webhook") key.version = version;
  return Object.fromEntries(stated.map(([subject, value]) => [subject, [{ ...key, value }]]));
}
