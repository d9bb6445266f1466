import type { ProviderId } from "@/lib/shared/model/providers";
import type { Faults } from "./faults";
import type { Wallet } from "./wallet";

/** The domain that a made-up event is about. */
export interface Subject {
  domain: string;
  /** Default: now. */
  at?: Date;
  /** `YYYY-MM-DD`. */
  expiresOn?: string;
  nameservers?: string[];
  /** The provider's words for why something failed. */
  reason?: string;
  /** OpusDNS's summary for people. */
  message?: string;
  /** Tells apart OpenSRS's orders and OpusDNS's verification cases. */
  reference?: string;
  /** For a deleted domain, the last day on which it can be restored. */
  restorableUntil?: string;
  /** When DNSimple's domain object was last changed. Default: 40 days before the event. */
  recordUpdatedAt?: Date;
}

/** Things that happen to domains, in no provider's words. A stand-in reports each as its provider would, or not at all. */
export type Happening =
  | "registered"
  | "registration_failed"
  | "renewal_started"
  | "renewed"
  | "renewal_failed"
  | "expired"
  | "deleted"
  | "restored"
  | "restore_failed"
  | "transfer_in_started"
  | "transferred_in"
  | "transfer_in_failed"
  | "transfer_out_started"
  | "transferred_out"
  | "transfer_out_cancelled"
  | "nameservers_changed"
  | "registrant_changed"
  | "locked"
  | "unlocked"
  | "auto_renew_on"
  | "auto_renew_off"
  | "verification_due"
  | "verification_bounced"
  | "verification_suspended"
  | "verification_failed"
  | "verified"
  | "zone_invalid"
  | "zone_valid"
  | "dispute_opened"
  | "dispute_closed"
  /** A renewal order is saved but not submitted, and later cleared away. */
  | "draft_saved"
  | "draft_cleared"
  /** The account gets a name that is registered elsewhere: as a mirror at OpusDNS, for its DNS at DNSimple. */
  | "added_from_elsewhere"
  /** Everyday noise: a DNS record, a certificate, a mailbox. */
  | "routine";

/** A domain in a stand-in's account, as its domain list shows it. */
export interface HeldDomain {
  expiresOn: string;
  renewBy?: string;
  autoRenew: boolean;
  locked: boolean;
  nameservers: string[];
  /** Shown by OpusDNS and Openprovider. */
  onHold?: boolean;
  /** Shown by OpusDNS, whose tag for the direction can lag behind the registry's status. */
  transfer?: "untagged" | "inbound" | "outbound";
  /** Shown by OpusDNS: the registrant has to be verified, or the domain is removed from DNS at this time. */
  verifyBy?: Date;
  /** At DNSimple: it stays `registered` after its expiry. */
  staysRegistered?: boolean;
  /** At Openprovider: auto-renew follows the account's setting, in place of `autoRenew`. */
  followsAccount?: boolean;
}

/** A domain that has left, but that a list still shows. */
export interface DeletedDomain extends HeldDomain {
  /** Left out for one that was transferred away. */
  restorableUntil?: string;
}

/** A local server that speaks one provider's protocol over HTTP. */
export interface StandIn<Fault extends string = string> {
  provider: ProviderId;
  /** The `config` of a connection to it. */
  config: Record<string, string>;
  /** Every event type that it can make up. */
  types: readonly string[];
  /** The account's domains, by name. Change it to change the domain list. */
  portfolio: Map<string, HeldDomain>;
  /** Where the provider has a balance to read. */
  wallet?: Wallet;
  faults: Faults<Fault>;
  /** Where webhooks go, as if entered in the provider's panel. */
  setWebhookUrl(url: string): void;
  /** An event of `type` with a new id. A type it does not know gets the provider's usual envelope. */
  payloadFor(type: string, subject: Subject): Record<string, unknown>;
  /** Queues the payload, or posts it signed and gives the status of the answer. Text and bytes are sent as they are. */
  emit(payload: unknown): Promise<number | "queued">;
  /** Updates the portfolio and emits what the provider would. Gives the number of events, 0 where it has none for this. */
  tell(happening: Happening, subject: Subject): Promise<number>;
  /** Ids of the events not acknowledged yet; always empty for a provider with no queue. */
  waiting(): string[];
  close(): Promise<void>;
}

export interface StandInOptions {
  /** Default: a free one. */
  port?: number;
}
