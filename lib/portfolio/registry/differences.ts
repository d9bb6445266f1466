import type { HoldingState } from "@/lib/core/state/holding";
import { isOwnTransfer } from "@/lib/core/state/moves";
import type { DomainState } from "@/lib/core/state/state";
import type { DomainFacts } from "@/lib/shared/model/domains";
import { addDays } from "@/lib/shared/text/dates";
import { endedBy, factsOf } from "./meaning";
import { hasStatus, type RegistryRecord } from "./record";
import { type Change, describe, type Difference } from "./wording";

export interface Comparison {
  name: string;
  state: DomainState;
  /** Null where the registry no longer has the name. */
  record: RegistryRecord | null;
  /** Not set at the first look, which finds how things stand and no changes. */
  previous?: { record: RegistryRecord; at: Date };
  at: Date;
}

/** A registration date that has only been corrected, or published for the first time, is older than the last look. */
function isRegisteredAgain({ registeredOn = "" }: DomainFacts, { state, previous }: Comparison): boolean {
  if (!previous || !state.registry?.values.registeredOn) return false;
  return registeredOn >= addDays(previous.at.toISOString().slice(0, 10), -1);
}

/** A record with no name servers may only be leaving them out, unless its status says that there are none. */
function lostNameservers({ record, previous }: Comparison): boolean {
  return !!record && !record.nameservers && !!previous?.record.nameservers && hasStatus(record, "inactive");
}

/** The facts that differ from what the registry said before, grouped as one event would tell of them. */
function* changesOf(facts: DomainFacts, comparison: Comparison): Generator<Change> {
  const known = comparison.state.registry;
  const differs = (
    field: Exclude<keyof DomainFacts, "mention" | "orderId" | "recordUpdatedAt" | "orderedAt" | "transferPending">,
  ): boolean =>
    facts[field] !== undefined &&
    JSON.stringify(facts[field]) !== JSON.stringify(known?.observations[field]?.[0]?.value);
  const { status, redemptionEndsOn, expiresOn, yearAdded, registrar, registeredOn } = facts;
  if (differs("status")) yield { kind: "status", facts: { status, redemptionEndsOn } };
  else if (differs("redemptionEndsOn")) yield { kind: "redemptionEndsOn", facts: { redemptionEndsOn } };

  const newRegistrar = registrar && registrar.key !== known?.observations.registrar?.[0]?.value.key;
  if (differs("registeredOn") && isRegisteredAgain(facts, comparison)) {
    yield { kind: "registeredOn", facts: { registeredOn, registrar } };
  } else {
    if (differs("registeredOn")) yield { kind: "noted", facts: { registeredOn } };
    if (newRegistrar) yield { kind: "registrar", facts: { registrar } };
  }

  if (facts.transferPending && !known?.leaving) yield { kind: "transfer", facts: { status: "transferring_out" } };
  if (!facts.transferPending && known?.leaving) yield { kind: newRegistrar ? "transferred" : "stayed", facts: {} };

  if (differs("expiresOn")) yield { kind: "expiresOn", facts: { expiresOn, yearAdded } };
  else if (differs("yearAdded")) yield { kind: "yearAdded", facts: { yearAdded } };
  if (differs("transferLock")) yield { kind: "transferLock", facts: { transferLock: facts.transferLock } };
  if (differs("nameservers")) yield { kind: "nameservers", facts: { nameservers: facts.nameservers } };
  else if (lostNameservers(comparison)) yield { kind: "nameservers", facts: {} };
}

/** Whether a value really replaces another, and is not just the first of its kind or a corrected one. */
function isRealChange({ kind, facts }: Change, { observations, values }: HoldingState): boolean {
  const prefix = (key = ""): string | undefined => key.split(":")[0];
  switch (kind) {
    case "registrar":
      return prefix(facts.registrar?.key) === prefix(observations.registrar?.[0]?.value.key);
    case "expiresOn":
    case "transferLock":
    case "nameservers":
      return values[kind] !== undefined;
    case "redemptionEndsOn":
      // The estimate only ever moves later, until redemption is over.
      return (facts.redemptionEndsOn ?? "") < (values.redemptionEndsOn?.value ?? "");
    default:
      return !["yearAdded", "transferred", "noted"].includes(kind);
  }
}

/** Whether the provider has reported the change, or something that brings it about. */
function isReported({ kind, facts }: Change, provider: HoldingState, since: Date): boolean {
  const { status, values, observations, leaving } = provider;
  const lapsed = status === "expired" || status === "deleted";
  const toldSince = (key?: { at: number }): boolean => key !== undefined && key.at >= since.getTime();
  switch (kind) {
    case "status":
      if (facts.status === "deleted") return status === "deleted" || values.redemptionEndsOn !== undefined;
      if (facts.status === "suspended") return lapsed || status === "suspended";
      return status === "active" && toldSince(values.status);
    case "transfer":
      return leaving !== undefined;
    case "stayed":
      return leaving === undefined && toldSince(observations.transferOut?.[0]);
    case "transferLock":
      return lapsed || values.transferLock?.value === facts.transferLock;
    case "nameservers":
      return (
        lapsed ||
        status === "suspended" ||
        (facts.nameservers !== undefined && String(values.nameservers?.value) === String(facts.nameservers)) ||
        toldSince(observations.nameserversChanged?.[0])
      );
    case "redemptionEndsOn":
      return values.redemptionEndsOn !== undefined;
    default:
      return kind === "expiresOn";
  }
}

function isNews(change: Change, { state, previous, at }: Comparison, deleted: boolean): boolean {
  const { registry, current, holdings } = state;
  if (!previous || !registry || !isRealChange(change, registry)) return false;
  // Deletion takes the lock, the name servers and the added year with it.
  if (deleted && change.kind !== "status" && change.kind !== "redemptionEndsOn") return false;
  if (change.kind !== "status" && isOwnTransfer(holdings, at.getTime(), change.kind === "transfer")) return false;
  return current?.rank !== "provider" || !isReported(change, current, previous.at);
}

/** What a registry's record tells that Herald did not know. Whatever is no news is noted quietly. */
export function differencesOf(comparison: Comparison): Difference[] {
  const { name, state, record, previous, at } = comparison;
  const { registry } = state;
  const today = at.toISOString().slice(0, 10);
  const known = {
    expiresOn: (registry?.values.expiresOn ?? state.values.expiresOn)?.value,
    redemptionEndsOn: registry?.values.redemptionEndsOn?.value,
  };
  const facts: DomainFacts = record
    ? factsOf({ record, previous: previous?.record, known, today })
    : { status: "deleted", redemptionEndsOn: endedBy(known.redemptionEndsOn, today) };

  const told: Difference[] = [];
  const noted: DomainFacts = {};
  for (const change of changesOf(facts, comparison)) {
    const news = isNews(change, comparison, facts.status === "deleted");
    // A transfer is laid over the status, so the two cannot share an event.
    const isTransfer = ["transfer", "transferred", "stayed"].includes(change.kind);
    if (news || isTransfer) told.push(describe(change, { name, registry, news, today }));
    else Object.assign(noted, change.facts);
  }
  if (Object.keys(noted).length === 0) return told;
  return [describe({ kind: "noted", facts: noted }, { name, registry, news: false, today }), ...told];
}
