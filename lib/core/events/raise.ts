import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import type { EventDraft } from "./draft";
import { recordEvents, type Recorded } from "./record";

/** An event of Herald's own. `dedupeKey` makes it happen once within its connection, or workspace, and type. */
export type HeraldEvent = Pick<
  EventDraft,
  "workspaceId" | "connectionId" | "provider" | "dedupeKey" | "category" | "summary"
> &
  Partial<EventDraft> & { type: `herald.${string}` };

/** Records events that no provider sent, in the transaction given or one of their own. */
export function raiseEvents(events: readonly HeraldEvent[], tx?: Transaction): Promise<Recorded[]> {
  const now = new Date();
  const drafts = events.map((event): EventDraft => ({
    source: "herald",
    externalId: null,
    outcome: "info",
    severity: "info",
    domains: [],
    facts: {},
    details: [],
    payload: {},
    occurredAt: now,
    receivedAt: now,
    ...event,
    dedupeKey: `${event.type} ${event.dedupeKey}`,
  }));
  return tx ? recordEvents(tx, drafts) : inTransaction((own) => recordEvents(own, drafts));
}
