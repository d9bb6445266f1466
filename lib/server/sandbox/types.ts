import type { ProviderId } from "@/lib/shared/model/providers";
import type { Faults } from "./faults";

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
}

/** Things that happen to domains, in no provider's words. A stand-in tells each as its provider would, or not at all. */
export type Happening =
  | "registered"
  | "registration_failed"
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
  | "verified"
  | "zone_invalid"
  | "zone_valid"
  | "dispute_opened"
  | "dispute_closed"
  /** Everyday noise: a DNS record, a certificate, a mailbox. */
  | "routine";

/** A domain in a stand-in's account, as its domain list shows it. */
export interface HeldDomain {
  expiresOn: string;
  renewBy?: string;
  autoRenew: boolean;
  locked: boolean;
  nameservers: string[];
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
