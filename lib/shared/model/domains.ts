import { DAY } from "../text/dates";

export const DOMAIN_STATUSES = [
  "pending",
  "active",
  "expired",
  "suspended",
  "transferring_out",
  "transferred_out",
  "deleted",
  "missing",
  "unknown",
] as const;
export type DomainStatus = (typeof DOMAIN_STATUSES)[number];

/** Whether a provider has the registration. */
export function isHeld(status: DomainStatus): boolean {
  return status === "active" || status === "expired" || status === "suspended" || status === "transferring_out";
}

export function isGone(status: DomainStatus): boolean {
  return status === "transferred_out" || status === "deleted" || status === "missing";
}

/** A date this far beyond another belongs to the next registration period. */
export const NEXT_PERIOD = 180 * DAY;

/** Why Herald cannot vouch for a domain: it knows no expiry, reads no list that has it, or its source has gone quiet. */
export const DOUBTS = ["no_expiry", "no_sync", "source_quiet"] as const;
export type Doubt = (typeof DOUBTS)[number];

/** Each domain has the first of these that fits. `handled`: its critical problems are snoozed or dismissed. */
export const STANDINGS = ["at_risk", "handled", ...DOUBTS, "vouched"] as const;
export type Standing = (typeof STANDINGS)[number];

export const VERIFICATION_STATES = [
  "not_needed",
  "pending",
  "overdue",
  "bounced",
  "suspended",
  "failed",
  "verified",
] as const;
export type VerificationState = (typeof VERIFICATION_STATES)[number];

/** The most severe first. */
export const OPEN_VERIFICATION_STATES: readonly VerificationState[] = [
  "suspended",
  "failed",
  "overdue",
  "bounced",
  "pending",
];

export interface VerificationDeadline {
  /** `verification`: act by then. `dedelegation`: removed from DNS. `deletion`: deleted. Others are kept as given. */
  kind: string;
  /** An ISO 8601 instant. */
  at: string;
}

export interface VerificationFacts {
  state: VerificationState;
  /** Tells apart cases that are open on one domain at once. */
  caseId?: string;
  deadlines?: VerificationDeadline[];
}

/**
 * Ways in which a provider names a domain without holding its registration: a copy from another registrar, DNS or mail
 * hosting alone, or an order that may never be submitted.
 */
export const MENTIONS = ["mirror", "hosting", "draft"] as const;
export type Mention = (typeof MENTIONS)[number];

export interface Registrar {
  /** Such as `iana:69`. Only keys with the same prefix can be compared. */
  key: string;
  name: string;
}

/** The type of a registry check's event that only notes values. Its other events announce changes. */
export const REGISTRY_DETAILS = "herald.registry_details";

/**
 * What one event states about the domains it names. A value the provider did not state is left out, never guessed.
 * Dates are calendar dates, `YYYY-MM-DD`. What went wrong is read from the event's category and outcome instead.
 */
export interface DomainFacts {
  status?: DomainStatus;
  registeredOn?: string;
  expiresOn?: string;
  /** The provider's own deadline for renewing, which can fall before expiry. */
  renewBy?: string;
  redemptionEndsOn?: string;
  autoRenew?: boolean;
  transferLock?: boolean;
  /** Never empty. */
  nameservers?: string[];
  verification?: VerificationFacts;
  zoneCheck?: "valid" | "invalid";
  dispute?: "open" | "closed";
  /** The provider only mentions the name, so this decides neither its status nor its place in the portfolio. */
  mention?: Mention;
  /** Tells apart the orders for one domain. */
  orderId?: string;
  /** For an event with no time of its own: when the record in it was last changed, as an ISO 8601 instant. */
  recordUpdatedAt?: string;
  /** In a list: a transfer is under way, and the list does not say in which direction. */
  transferPending?: true;
  /** In a list's row that only mentions the name: when an order for it may have been placed, as an ISO 8601 instant. */
  orderedAt?: string;
  /** From a person: the name is no longer to be watched. It holds until a file or a person names it again. */
  removed?: true;
  /** From a registry or a file: the registrar that it names. */
  registrar?: Registrar;
  /** From a registry: it shows a year more than `expiresOn`, which it adds at expiry whether or not anyone paid. */
  yearAdded?: boolean;
}

/** When a domain that is muted with no end date stops being muted. */
export const FOR_GOOD = "9999-01-01T00:00:00.000Z";
