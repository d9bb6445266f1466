import type { Transaction } from "@/lib/infra/db/transaction";
import { applyToDomains, claimDomains } from "@/lib/core/state/apply";
import { withMoves } from "@/lib/core/state/moves.sql";
import { createDeliveries } from "./create-deliveries.sql";
import { loadAudience } from "./routing/audience.sql";
import { routeEvent } from "./routing/route";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import { oneLine, storableJson } from "@/lib/shared/text/strings";
import type { EventDraft, IdentifiedDraft } from "./draft";
import { claimKeys, countEvents, insertEvents, replaceEvents, reservePositions } from "./record.sql";

export interface Recorded {
  /** For a repeat, the event that it repeats. */
  id: string;
  outcome: "new" | "repeat" | "replaced";
}

const DOMAIN_BATCH = 500;

function prepared(draft: EventDraft): IdentifiedDraft & { key: string } {
  return {
    ...storableJson(draft),
    id: newId("evt"),
    key: sha256(`${draft.connectionId ?? draft.workspaceId}\n${draft.dedupeKey}`).slice(0, 32),
    // An index refuses longer values.
    type: oneLine(draft.type, 200),
    externalId: draft.externalId && oneLine(draft.externalId, 500),
    summary: oneLine(draft.summary, 600),
  };
}

/**
 * The one way in for events. Within the caller's transaction it drops repeats, stores the rest, updates their domains
 * and creates their deliveries. The results are in the order of `drafts`.
 */
export async function recordEvents(tx: Transaction, drafts: readonly EventDraft[]): Promise<Recorded[]> {
  if (drafts.length === 0) return [];
  const events = await withMoves(tx, drafts.map(prepared));
  // These run in this order, so the keys are claimed during the turn.
  const [nextPosition, owners] = await Promise.all([reservePositions(tx, events), claimKeys(tx, events)]);
  const fresh = events.filter(({ id, key }) => owners.get(key) === id);
  const again = events
    .filter(({ id, key, reprocess }) => reprocess && owners.get(key) !== id)
    .map((event) => ({ ...event, id: owners.get(event.key) ?? event.id }));
  const replaced = await replaceEvents(tx, again);
  const changed = [...fresh, ...replaced.map(({ event }) => event)];

  if (changed.length > 0) {
    const audience = await loadAudience(tx, changed);
    const routed = changed.map((event) => ({ event, routing: routeEvent(event, audience) }));
    for (let start = 0; start < changed.length; start += DOMAIN_BATCH) {
      const end = start + DOMAIN_BATCH;
      const claimed = await claimDomains(tx, changed.slice(start, end));
      // The slowest statement goes first, and runs while the domains' state is worked out.
      insertEvents(tx, routed.slice(start, Math.min(end, fresh.length)), nextPosition);
      applyToDomains(tx, claimed);
    }
    createDeliveries(tx, routed, audience);
    countEvents(
      tx,
      changed,
      replaced.map(({ event, occurredAt }) => ({ ...event, occurredAt })),
    );
    for (const workspaceId of new Set(changed.map((event) => event.workspaceId))) signal("events", workspaceId, tx);
  }

  const replacedIds = new Set(replaced.map(({ event }) => event.id));
  return events.map((event) => {
    const id = owners.get(event.key) ?? event.id;
    return { id, outcome: id === event.id ? "new" : event.reprocess && replacedIds.has(id) ? "replaced" : "repeat" };
  });
}
