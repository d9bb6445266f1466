import type { Transaction } from "@/lib/infra/db/transaction";
import { type DomainKey, HOLDING_COLUMNS } from "./domains.sql";
import type { Holding } from "./holding";
import type { DomainEvent } from "./judge";
import { asMove, soundsLikeLoss } from "./reword-moves";

/** `events`, with `asMove` applied to each departure. */
export async function withMoves<Event extends DomainEvent>(tx: Transaction, events: Event[]): Promise<Event[]> {
  const departures = events.filter(soundsLikeLoss);
  if (departures.length === 0) return events;
  // LIMIT and OFFSET keep the planner to one index look-up for each name.
  const { rows } = await tx.query<Holding & DomainKey>(
    `SELECT d."workspaceId", d.name, held.*
     FROM (SELECT DISTINCT * FROM unnest($1::text[], $2::text[])) AS k (workspace, name),
       LATERAL (SELECT * FROM "Domain" WHERE "workspaceId" = k.workspace AND name = k.name LIMIT 1) d,
       LATERAL (SELECT ${HOLDING_COLUMNS} FROM "Holding" h WHERE "domainId" = d.id OFFSET 0) held`,
    [departures.map(({ workspaceId }) => workspaceId), departures.map(({ domains }) => domains[0])],
  );
  const arrivals = events.filter(({ category }) => category === "transfer_in");
  return events.map((event) => {
    if (!soundsLikeLoss(event)) return event;
    const { workspaceId, domains } = event;
    const [name = ""] = domains;
    return asMove(
      event,
      rows.filter((row) => row.workspaceId === workspaceId && row.name === name),
      arrivals.filter((arrival) => arrival.workspaceId === workspaceId && arrival.domains.includes(name)),
    );
  });
}
