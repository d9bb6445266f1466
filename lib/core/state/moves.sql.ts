import type { Transaction } from "@/lib/infra/db/transaction";
import { SENDER_NAMES, type SenderId } from "@/lib/shared/model/providers";
import { foldEvent, type Holding } from "./holding";
import type { DomainEvent } from "./observations";
import { readDomain } from "./state";
import type { DomainKey } from "./store.sql";

function soundsLikeLoss({ facts, domains }: DomainEvent): boolean {
  return domains.length === 1 && ["transferring_out", "transferred_out", "missing"].includes(facts.status ?? "");
}

/**
 * `events`, with the departures that another of the workspace's connections is known to be receiving reworded as
 * moves, so that they alarm nobody. A departure that comes before any word of the arrival cannot be told from a loss.
 */
export async function withMoves<Event extends DomainEvent>(tx: Transaction, events: Event[]): Promise<Event[]> {
  const departures = events.filter(soundsLikeLoss);
  if (departures.length === 0) return events;
  const { rows } = await tx.query<Holding & DomainKey>(
    `SELECT d."workspaceId", d.name, h.* FROM unnest($1::text[], $2::text[]) AS k (workspace, name),
       LATERAL (SELECT * FROM "Domain" WHERE "workspaceId" = k.workspace AND name = k.name LIMIT 1) d,
       LATERAL (SELECT "connectionId", provider, detached, marks FROM "Holding" WHERE "domainId" = d.id OFFSET 0) h`,
    [departures.map(({ workspaceId }) => workspaceId), departures.map(({ domains }) => domains[0])],
  );
  const arrivals = events.filter(({ category }) => category === "transfer_in");
  return events.map((event) => {
    if (!soundsLikeLoss(event)) return event;
    const [name = ""] = event.domains;
    const stored = rows.filter((row) => row.name === name && row.workspaceId === event.workspaceId);
    const holdings: readonly Holding[] = [...new Map(stored.map((row) => [row.connectionId, row])).values()];
    const beside = arrivals.filter(
      ({ workspaceId, domains }) => workspaceId === event.workspaceId && domains.includes(name),
    );
    if (holdings.every(({ connectionId }) => connectionId === event.connectionId) && beside.length === 0) return event;
    const { moves } = readDomain([...beside, event].reduce(foldEvent, holdings));
    const move = moves.find(({ from }) => from.connectionId === event.connectionId);
    if (!move) return event;
    const summary = `${event.summary} (a move to your ${SENDER_NAMES[move.to.provider as SenderId]} account)`;
    return { ...event, severity: "info", summary };
  });
}
