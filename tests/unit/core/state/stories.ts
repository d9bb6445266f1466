import { type DomainFacts, REGISTRY_DETAILS } from "@/lib/shared/model/domains";
import { Clock, type StateContext } from "@/lib/core/state/clock";
import { foldEvent, type Holding } from "@/lib/core/state/holding";
import type { DomainEvent } from "@/lib/core/state/judge";
import { readDomain } from "@/lib/core/state/state";
import type { Category, Outcome } from "@/lib/shared/model/events";
import { deriveProblems } from "@/lib/core/state/rules";
import { DAY } from "@/lib/shared/text/dates";

export type Step = Pick<DomainEvent, "category" | "outcome" | "facts"> & Partial<DomainEvent>;

export const START = Date.UTC(2027, 0, 1);

export function day(offset: number) {
  return new Date(START + offset * DAY);
}

export function step(category: Category, outcome: Outcome, facts: DomainFacts = {}): Step {
  return { category, outcome, facts };
}

export function synced(facts: DomainFacts): Step {
  return { ...step("settings", "info", facts), source: "sync" };
}

export function imported(facts: DomainFacts): Step {
  return { ...step("other", "info", facts), source: "import", connectionId: null, provider: "herald" };
}

export function witnessed(facts: DomainFacts, noted?: "noted"): Step {
  return {
    ...step("other", "info", facts),
    source: "registry",
    type: noted ? REGISTRY_DETAILS : "herald.registry_status",
  };
}

export function at(connectionId: string, what: Step): Step {
  return { ...what, connectionId };
}

export function from(provider: string, source: DomainEvent["source"], what: Step): Step {
  return { ...what, provider, source };
}

export function on(offset: number, what: Step): Step {
  return { ...what, occurredAt: day(offset) };
}

export const registered = step("registration", "succeeded", { status: "active", expiresOn: "2027-12-06" });
export const renewed = step("renewal", "succeeded", { status: "active", expiresOn: "2028-12-06" });
export const expired = step("expiry", "info", { status: "expired" });
export const leaving = step("transfer_out", "pending", { status: "transferring_out" });
export const left = step("transfer_out", "succeeded", { status: "transferred_out" });
export const stayed = step("transfer_out", "cancelled", { status: "active" });
export const coming = step("transfer_in", "pending", { status: "pending" });
export const came = step("transfer_in", "succeeded", { status: "active" });
export const unlocked = step("settings", "succeeded", { transferLock: false });
export const locked = step("settings", "succeeded", { transferLock: true });

export function delegated(...nameservers: string[]) {
  return step("nameservers", "succeeded", { nameservers });
}

/** The steps as events, a day apart unless they say when. */
export function eventsOf(steps: Step[]): DomainEvent[] {
  return steps.map((what, index) => ({
    id: `evt_${index}`,
    workspaceId: "ws",
    connectionId: "a",
    provider: "opensrs",
    source: "poll",
    type: `${what.category}.${what.outcome}`,
    severity: "info",
    summary: `${what.category} ${what.outcome}`,
    domains: ["example.com"],
    occurredAt: day(index),
    ...what,
  }));
}

export function contextAt(now: Date, more: Partial<StateContext> = {}): StateContext {
  return { now, utcOffsetMs: 0, syncedAt: new Map(), registryChecks: true, ...more };
}

export function outcomeOf(events: DomainEvent[], now: Date, more?: Partial<StateContext>) {
  const clock = new Clock(contextAt(now, more));
  const state = readDomain(events.reduce<readonly Holding[]>(foldEvent, []), clock);
  return { ...state, problems: deriveProblems(state, clock), reviewAt: clock.reviewAt };
}

export function after(steps: Step[], now = day(steps.length), more?: Partial<StateContext>) {
  return outcomeOf(eventsOf(steps), now, more);
}

export function kindsAfter(steps: Step[], now?: Date) {
  return after(steps, now)
    .problems.map(({ kind }) => kind)
    .sort();
}
