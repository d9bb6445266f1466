import type { Category, EventSource, Outcome, Severity } from "@/lib/shared/model/events";
import { DAY, toCalendarDate, toInstant } from "@/lib/shared/text/dates";
import type { DomainFacts, DomainStatus, VerificationFacts } from "@/lib/shared/model/domains";

/** A stored event, as far as domain state reads it. */
export interface DomainEvent {
  id: string;
  workspaceId: string;
  connectionId: string | null;
  provider: string;
  source: EventSource;
  type: string;
  category: Category;
  outcome: Outcome;
  severity: Severity;
  summary: string;
  domains: string[];
  occurredAt: Date;
  facts: DomainFacts;
}

export type Statement = Omit<DomainEvent, "workspaceId" | "domains" | "severity">;

/** An event's place in a domain's history. */
export interface Stamp {
  at: number;
  tie: number;
  eventId: string;
}

export interface Mark<Value> extends Stamp {
  value: Value;
  /** Read off a list rather than announced, so it may not be news. */
  listed?: true;
}

export interface Attempt {
  outcome: Outcome;
  /** For a failure: its summary, and the expiry that it stated. */
  summary?: string;
  expiresOn?: string;
}

type PlainFacts = Required<Omit<DomainFacts, "status" | "verification">>;

interface Subjects extends PlainFacts {
  /** The lasting status. Pending, transferring and suspended for verification are laid over it when it is read. */
  status: DomainStatus;
  /** Shows that the connection has the domain, without saying how it fares. */
  present: true;
  ordered: true;
  arrived: true;
  orderFailed: true;
  registration: Attempt;
  renewal: Attempt;
  restore: Attempt;
  transferIn: Attempt;
  transferOut: Attempt;
  nameserversChanged: true;
  registrantChanged: true;
  verification: VerificationFacts;
}

/**
 * The newest few statements on each subject, newest first. Keeping the newest few of a set gives the same result in
 * any order and with any repeats, so a late event never needs the history to be read again.
 */
export type Marks = { [Subject in keyof Subjects]?: Mark<Subjects[Subject]>[] };

/** Subjects whose meaning depends on what came before. The others keep one statement. */
const DEPTH: Partial<Record<keyof Subjects, number>> = {
  status: 2,
  expiresOn: 3,
  nameservers: 4,
  transferLock: 4,
  transferIn: 6,
  transferOut: 6,
};
const DEPTH_PER_CASE = 4;

const DATES = ["registeredOn", "expiresOn", "renewBy", "redemptionEndsOn"] as const;
const PLAIN = [...DATES, "autoRenew", "transferLock", "nameservers", "zoneCheck", "dispute"] as const;

export function compareStamps(a: Stamp, b: Stamp): number {
  return a.at - b.at || a.tie - b.tie || Number(a.eventId > b.eventId) - Number(a.eventId < b.eventId);
}

/** Whether `a` exists and follows `b`, which need not. */
export function follows(a: Stamp | undefined, b: Stamp | undefined): boolean {
  return a !== undefined && (b === undefined || compareStamps(a, b) > 0);
}

/** `facts` in one spelling and order, less what is absent or impossible. */
export function soundFacts(facts: DomainFacts): DomainFacts {
  const sound: DomainFacts = {};
  if (facts.status && facts.status !== "unknown") sound.status = facts.status;
  for (const key of DATES) {
    const date = toCalendarDate(facts[key]);
    if (date) sound[key] = date;
  }
  if (typeof facts.autoRenew === "boolean") sound.autoRenew = facts.autoRenew;
  if (typeof facts.transferLock === "boolean") sound.transferLock = facts.transferLock;
  if (facts.nameservers?.length) sound.nameservers = [...new Set(facts.nameservers)].sort();
  if (facts.verification) {
    const { state, caseId, deadlines = [] } = facts.verification;
    const real = deadlines.flatMap(({ kind, at }) => {
      const instant = toInstant(at);
      return instant ? [{ kind, at: instant.toISOString() }] : [];
    });
    sound.verification = { state, ...(caseId && { caseId }), ...(real.length > 0 && { deadlines: real }) };
  }
  if (facts.zoneCheck) sound.zoneCheck = facts.zoneCheck;
  if (facts.dispute) sound.dispute = facts.dispute;
  return sound;
}

export function isArrival({ category, outcome }: Pick<Statement, "category" | "outcome">): boolean {
  return outcome === "succeeded" && (category === "registration" || category === "transfer_in");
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

/** Orders events of one instant by stage, expiry and content. Ids would not do: they are given out on arrival. */
export function tieOf(event: Statement, facts: DomainFacts): number {
  const expiry = facts.expiresOn ? Date.parse(facts.expiresOn) / DAY : 0;
  const content = [event.connectionId, event.source, event.type, event.summary, JSON.stringify(facts)].join("\n");
  return stageOf(event) * 2 ** 49 + expiry * 2 ** 32 + fnv1a(content);
}

function subjectsOf(event: Statement, facts: DomainFacts): Partial<Subjects> {
  const { category, outcome } = event;
  const { status, verification } = facts;
  const stated: Partial<Subjects> = Object.fromEntries(
    PLAIN.flatMap((key) => (key in facts ? [[key, facts[key]]] : [])),
  );
  if (verification) stated.verification = verification;

  const failed = outcome === "failed" || outcome === "cancelled";
  const finished = failed || outcome === "succeeded";
  const attempt: Attempt = failed ? { outcome, summary: event.summary } : { outcome };
  if (failed && facts.expiresOn) attempt.expiresOn = facts.expiresOn;
  if (outcome !== "info") {
    if (category === "registration") stated.registration = attempt;
    if (category === "transfer_in") stated.transferIn = attempt;
    if (category === "transfer_out") stated.transferOut = { outcome };
  }
  if (finished && (category === "renewal" || category === "restore")) stated[category] = attempt;
  if (isArrival(event)) stated.arrived = true;
  const orderFailed = failed && ["registration", "transfer_in", "order"].includes(category);
  if (orderFailed) stated.orderFailed = true;
  if (!failed && outcome !== "pending") {
    if (category === "registrant") stated.registrantChanged = true;
    if (category === "nameservers" && !facts.nameservers) stated.nameserversChanged = true;
  }

  // Calling off a transfer or passing verification says "active", yet does not renew an expired domain.
  const passing = (category === "transfer_out" && failed) || (category === "verification" && verification);
  if (status === "pending") stated.ordered = true;
  else if (status === "transferring_out") Object.assign(stated, { present: true, transferOut: { outcome: "pending" } });
  else if ((status === "active" && passing) || (status === "suspended" && verification?.state === "suspended")) {
    stated.present = true;
  } else if (status && !(orderFailed && status === "deleted")) stated.status = status;
  return stated;
}

function keepNewest<Value>(kept: Mark<Value>[], mark: Mark<Value>, depth: number): Mark<Value>[] {
  if (kept.some(({ eventId }) => eventId === mark.eventId)) return kept;
  return [mark, ...kept].sort((a, b) => compareStamps(b, a)).slice(0, depth);
}

/** Cases are kept apart, so that a busy one cannot push out another that is still open. */
function keepPerCase(kept: Mark<VerificationFacts>[], mark: Mark<VerificationFacts>): Mark<VerificationFacts>[] {
  const same = kept.filter(({ value }) => value.caseId === mark.value.caseId);
  const others = kept.filter(({ value }) => value.caseId !== mark.value.caseId);
  return [...keepNewest(same, mark, DEPTH_PER_CASE), ...others].sort((a, b) => compareStamps(b, a));
}

/** `marks` with what `event` states. The same object comes back when it states nothing. */
export function withEvent(marks: Marks, event: Statement): Marks {
  const facts = soundFacts(event.facts);
  const stated = Object.entries(subjectsOf(event, facts)) as [keyof Subjects, unknown][];
  if (stated.length === 0) return marks;
  const listed = event.source === "sync" || event.source === "import";
  const stamp = { at: event.occurredAt.getTime(), tie: tieOf(event, facts), eventId: event.id };
  const next: Partial<Record<keyof Subjects, Mark<unknown>[]>> = { ...marks };
  for (const [subject, value] of stated) {
    const mark: Mark<unknown> = { ...stamp, value, ...(listed && { listed }) };
    next[subject] =
      subject === "verification"
        ? keepPerCase(marks.verification ?? [], mark as Mark<VerificationFacts>)
        : keepNewest(next[subject] ?? [], mark, DEPTH[subject] ?? 1);
  }
  return next as Marks;
}
