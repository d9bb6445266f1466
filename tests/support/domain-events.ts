import { randomUUID } from "node:crypto";
import type { EventDraft } from "@/lib/core/events/draft";
import { applyToDomains } from "@/lib/core/state/apply";
import type { DomainEvent } from "@/lib/core/state/judge";
import { recordEvents } from "@/lib/core/events/record";
import { inTransaction } from "@/lib/infra/db/transaction";
import { eventsOf, type Step } from "../unit/core/state/stories";
import type { TestWorkspace } from "./herald";

/** A workspace's connections `a` and `b`, and a way to record the steps of a domain's story as their events. */
export async function storyteller(ws: TestWorkspace) {
  const a = await ws.post("/connections", { provider: "dnsimple", name: "First", config: {} });
  const b = await ws.post("/connections", { provider: "openprovider", name: "Second", config: {} });

  function draftsOf(name: string, steps: Step[], extra: Partial<EventDraft> = {}): EventDraft[] {
    return eventsOf(steps).map((event) => {
      const connection = event.connectionId === null ? undefined : event.connectionId === "a" ? a : b;
      return {
        ...event,
        workspaceId: ws.id,
        connectionId: connection?.id ?? null,
        provider: connection?.provider ?? "herald",
        domains: [name],
        dedupeKey: randomUUID(),
        externalId: null,
        details: [],
        payload: {},
        // Stories can run into the future, which would otherwise count as the time of receipt.
        receivedAt: new Date(Math.max(Date.now(), event.occurredAt.getTime())),
        ...extra,
      };
    });
  }

  async function tell(name: string, steps: Step[], extra?: Partial<EventDraft>) {
    return (await record(draftsOf(name, steps, extra))).map(({ id }) => id);
  }

  return { a: a.id as string, b: b.id as string, draftsOf, tell };
}

export function record(drafts: EventDraft[]) {
  return inTransaction((tx) => recordEvents(tx, drafts));
}

/** Applies events to their domains without storing them as events. */
export function applyEvents(events: DomainEvent[], now = new Date()) {
  return inTransaction((tx) => applyToDomains(tx, events, now));
}
