import type { SenderId } from "@/lib/shared/model/providers";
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
}

export type IdentifiedDraft = EventDraft & { id: string };
