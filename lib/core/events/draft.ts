import { MINUTE } from "@/lib/shared/text/dates";
import type { SenderId } from "@/lib/shared/model/providers";
import type { Routing } from "@/lib/shared/model/routing";
import type { NormalisedEvent } from "@/lib/providers/types";
import type { EventSource } from "@/lib/shared/model/events";

/** An event on its way into the database. */
export interface EventDraft extends NormalisedEvent {
  workspaceId: string;
  connectionId: string | null;
  provider: SenderId;
  source: EventSource;
  messageId?: string;
  occurredAt: Date;
  receivedAt: Date;
  /** Old news: recorded, but nobody is told. */
  history?: boolean;
  /** Its provider ACK waits for a person, so even as history it has to be in the inbox. */
  awaitsPerson?: boolean;
  /** Read again from its message: it replaces the stored event, and is sent only with `notify`. */
  reprocess?: "quiet" | "notify";
  /** The destination that this is news about, which is never told. */
  about?: string;
  /** Destinations that asked for just this. They get it at once, and nobody else does, nor the inbox. */
  onlyTo?: string[];
  /** For a summary: the path of the page that lists what it sums up. */
  link?: string;
  /** Problems that it is about, though it changes none of them. */
  problemIds?: string[];
  /** The quiet event whose news this is. Whoever would have had that one gets this. */
  standsFor?: { provider: SenderId; type: string };
  /** Another event that says the same. Whoever got a summary, or is a person and got a message, does not get this. */
  coveredBy?: { routing: Routing; reason: "merged" | "summarised" };
}

export type IdentifiedDraft = EventDraft & { id: string };

/** A provider's clock may be this far ahead of Herald's. */
const CLOCK_SKEW = 10 * MINUTE;

/** A time in the future would outrank everything that follows, so it counts as the time of receipt. */
export function plausibleTime({ occurredAt, receivedAt }: Pick<EventDraft, "occurredAt" | "receivedAt">): Date {
  return occurredAt.getTime() > receivedAt.getTime() + CLOCK_SKEW ? receivedAt : occurredAt;
}
