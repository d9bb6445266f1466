import { SENDER_NAMES, type SenderId } from "@/lib/shared/model/providers";
import { foldEvent, type Holding } from "./holding";
import type { DomainEvent } from "./judge";
import { movesAmong } from "./moves";
import { readHoldings } from "./state";

export function soundsLikeLoss({ facts, domains }: DomainEvent): boolean {
  return domains.length === 1 && ["transferring_out", "transferred_out", "missing"].includes(facts.status ?? "");
}

/**
 * `event`, reworded as a move if it is a departure that another of the workspace's connections is receiving, so that it
 * alarms nobody. A departure that comes before any word of the arrival cannot be told from a loss.
 */
export function asMove<Event extends DomainEvent>(
  event: Event,
  holdings: readonly Holding[],
  arrivals: readonly DomainEvent[],
): Event {
  const moves = movesAmong(readHoldings([...arrivals, event].reduce(foldEvent, holdings)));
  const move = moves.find(({ from }) => from.connectionId === event.connectionId);
  if (!move) return event;
  const summary = `${event.summary} (a move to your ${SENDER_NAMES[move.to.provider as SenderId]} account)`;
  return { ...event, severity: "info", summary };
}
