import type { z } from "zod";
import type { ApiEventWithPayload } from "@/lib/core/events/schemas";
import type { Field, SetupStep } from "@/lib/shared/forms/fields";
import type { MailServer } from "@/lib/infra/mail/server";
import type { DestinationKindId } from "@/lib/shared/model/destinations";
import { SECOND } from "@/lib/shared/text/dates";
import type { SentRequest } from "./sent-request";
import type { Cleaner, Wording } from "./wording";

export type NotifiedEvent = ApiEventWithPayload;

export type Occasion = "live" | "digest" | "replay" | "escalation" | "last_resort" | "test";

/** One outgoing message. */
export interface Notice {
  /** The same on every retry. */
  id: string;
  /** Oldest first. Several only for a destination that people read. */
  events: [NotifiedEvent, ...NotifiedEvent[]];
  occasion: Occasion;
  /** Who asked for a replay or a test. */
  requestedBy?: string;
  /** The workspace's, for times that people read. */
  timeZone: string;
}

/** A provider's payload as it arrived, with the headers that the provider would send now. */
export interface Original {
  body: Buffer;
  headers: Record<string, string>;
}

/** What only some kinds need, fetched when they ask. */
export interface SendContext {
  /** The current signing secret, then the previous one while it still signs. */
  secrets: string[];
  mailServer(): Promise<MailServer | undefined>;
  original(eventId: string): Promise<Original | undefined>;
}

/** How long to leave a receiver that says "too many" and names no time. */
export const DEFAULT_REST = 10 * SECOND;

export interface SendResult {
  /** `skipped`: there is nothing to send, so no retry can help. */
  outcome: "succeeded" | "failed" | "skipped";
  /** The HTTP or SMTP code, where there was an answer. */
  status?: number;
  /** The start of the answer. */
  reply?: string;
  /** Why it did not succeed, in a sentence. */
  error?: string;
  request?: SentRequest;
  /** The receiver asks for a rest. Nothing is sent to this destination for that long. */
  retryAfterMs?: number;
  /** The receiver says that its address no longer exists, so the destination is paused. */
  gone?: boolean;
  /** Repeated failed logins lock an account, so everything that uses this mail server waits. */
  loginRefused?: boolean;
}

/** At most `messages` in any period of `seconds`. After a quiet time, the first `burst` go without waiting. */
export interface Pace {
  messages: number;
  seconds: number;
  burst: number;
}

/** The size of one message as it is sent, markup included, and how many events it lists at most. */
export interface SizeLimit {
  max: number;
  unit: "bytes" | "characters";
  items: number;
}

/** A kind either has a pace and sends one message at a time, or has none and sends `atOnce` side by side. */
export type Limits = { pace: Pace; size: SizeLimit } | { atOnce: number };

/** How a kind that people read writes its messages. */
export interface MessageFormat {
  limits: { pace: Pace; size: SizeLimit };
  clean?: Cleaner;
  render(wording: Wording): string;
}

/** A rate limit that all destinations with the same `key` share. */
export interface SharedPace {
  key: string;
  pace: Pace;
}

export type DestinationConfig = Record<string, unknown>;

export interface DestinationKind<Config extends DestinationConfig = DestinationConfig> {
  id: DestinationKindId;
  description: string;
  /** Shown prominently on the form. */
  warning?: string;
  fields: readonly Field[];
  setupSteps: readonly SetupStep[];
  config: z.ZodType<Config>;
  /** Herald makes a secret for it and signs what it sends. */
  signed?: boolean;
  limits: Limits;
  /** For a kind that people read. Its `limits` are the kind's. */
  format?: MessageFormat;
  /** For a kind whose rate limit belongs to something other than its URL. */
  sharedPace?(config: NoInfer<Config>, context: SendContext): Promise<SharedPace | undefined>;
  /** Where it sends, safe to show in a list. */
  target(config: NoInfer<Config>): string;
  /** Reports a refusal or a network failure in its result. */
  send(notice: Notice, config: Config, context: SendContext): Promise<SendResult>;
}

export function defineKind<Config extends DestinationConfig>(kind: DestinationKind<Config>): DestinationKind<Config> {
  return kind;
}
