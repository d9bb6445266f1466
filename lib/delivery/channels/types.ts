import type { z } from "zod";
import type { ApiEventWithPayload } from "@/lib/core/events/schemas";
import type { Field, SetupStep } from "@/lib/shared/forms/fields";
import type { MailServer } from "@/lib/infra/mail/server";
import type { DestinationKindId } from "@/lib/shared/model/destinations";

export type NotifiedEvent = ApiEventWithPayload;

export type Occasion = "live" | "digest" | "replay" | "escalation" | "last_resort" | "test";

/** One outgoing message. */
export interface Notice {
  /** The same on every retry. */
  id: string;
  /** Oldest first. Several only for a destination that groups. */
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

export interface SendResult {
  /** `skipped`: there is nothing to send, so no retry can help. */
  outcome: "succeeded" | "failed" | "skipped";
  /** The HTTP or SMTP code, where there was an answer. */
  status?: number;
  /** The start of the answer. */
  reply?: string;
  /** Why it did not succeed, in a sentence. */
  error?: string;
  retryAfterMs?: number;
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
  /** Where it sends, safe to show in a list. */
  target(config: NoInfer<Config>): string;
  /** Reports a refusal or a network failure in its result. */
  send(notice: Notice, config: Config, context: SendContext): Promise<SendResult>;
}

export function defineKind<Config extends DestinationConfig>(kind: DestinationKind<Config>): DestinationKind<Config> {
  return kind;
}
