import type { Random } from "./random";
import type { Registry } from "./registry";
import type { Span } from "./time";

export type AccountId =
  "opensrs" | "opusdns" | "openprovider" | "openprovider-no-api" | "dnsimple" | "coldmail" | "elsewhere";

/** What one account knows of one name. */
export interface Registration {
  account: AccountId;
  name: string;
  id: number;
  /** `hosted` is a DNS zone and `mirror` a copy from another registrar: neither is a registration at this account. */
  phase: "arriving" | "active" | "expired" | "redemption" | "deleted" | "left" | "hosted" | "mirror" | "removed";
  expiresAt: number;
  /** The last moment to renew without a lapse. Only at Openprovider is it before the expiry. */
  deadline: number;
  /** From the deadline on: the end of the grace period, and of the redemption period after it. */
  graceEndsAt?: number;
  restorableUntil?: number;
  autoRenew: boolean;
  locked: boolean;
  nameservers: string[];
  registrant: number;
  onHold: boolean;
  verification?: { id: number; suspendsAt: number; deletesAt: number };
  transfer?: { direction: "in" | "out"; since: number };
  /** The id of the order under way. */
  order: number;
  updatedAt: number;
  /** The provider's record of this domain lags in the way that its reference describes. */
  lags: boolean;
}

export type Change =
  | "listed"
  | "registered"
  | "order_drafted"
  | "order_abandoned"
  | "order_refused"
  | "renewal_drafted"
  | "draft_cleared"
  | "renewed"
  | "renewal_refused"
  | "renewal_stalled"
  | "expired"
  | "redemption_began"
  | "restored"
  | "purged"
  | "auto_renew_changed"
  | "lock_changed"
  | "nameservers_changed"
  | "registrant_changed"
  | "verification_began"
  | "verification_failed"
  | "verified"
  | "suspended"
  | "deleted_unverified"
  | "transfer_in_began"
  | "transferred_in"
  | "transfer_out_began"
  | "transfer_out_cancelled"
  | "transferred_out"
  | "zone_created"
  | "zone_deleted"
  | "routine";

/** Something that a provider has to tell: a change, with the registration before and after it. */
export interface Occasion {
  change: Change;
  at: number;
  before: Registration;
  after: Registration;
  random: Random;
}

/** How one provider treats a domain, and what it says about it. */
export interface Registrar {
  /** All in days. Auto-renew runs `renewsEarly` before the deadline, which is `deadlineEarly` before the expiry. */
  terms: { renewsEarly: number; deadlineEarly: number; grace: number; redemption: number };
  /** When a webhook is attempted, counted from its event. Left out for a provider that is polled. */
  attempts?: number[];
  /** The changes that its events, and its list, tell apart from routine. These decide what was knowable. */
  announces: Change[];
  lists: Change[];
  messages(occasion: Occasion): string[];
  /** Its list's row, or null where it does not list the name. */
  row(registration: Registration, at: number): object | null;
}

/** Something that reaches Herald by itself. */
export type Input =
  { kind: "message"; at: number; account: AccountId; body: string } | { kind: "file"; at: number; expiresOn: string };

/** What an account's list shows for the name from a moment on. */
export interface Listing {
  from: number;
  rows: object[];
}

export type DangerKind = "lapse" | "verification" | "theft";

export interface Danger extends Span {
  kind: DangerKind;
}

export interface Loss {
  at: number;
  account: AccountId;
  danger: Danger;
  /** When a sign of it first reached Herald. Infinity if none did. */
  knowableAt: number;
}

/** All that happens to one name: what Herald is given, and the truth that it is not given. */
export interface Life {
  name: string;
  inputs: Input[];
  listings: Map<AccountId, Listing[]>;
  registry: Registry;
  truth: {
    /** Which account held it when. Empty for a name that was only ever ordered. */
    owners: (Span & { account: AccountId })[];
    dangers: Danger[];
    loss?: Loss;
    /** Times when good news had not reached Herald, at an account with no list to make up for it. */
    unheard: Span[];
    story: { at: number; account: AccountId; change: Change; note: string }[];
  };
}
