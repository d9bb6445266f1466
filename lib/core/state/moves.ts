import { isGone, isHeld } from "@/lib/shared/model/domains";
import { DAY } from "@/lib/shared/text/dates";
import type { HoldingState } from "./holding";
import { newestFirst, type SortKey } from "./observations";

/** How far apart the two halves of a move between connections may be reported. */
export const MOVE_WINDOW = 30 * DAY;

export interface Move {
  from: HoldingState;
  to: HoldingState;
  done: boolean;
}

/**
 * Once a domain has gone from one provider, being held at another is proof enough. Until then only a transfer in is.
 * Where its event was lost, a list shows it as an order: a name that is already registered cannot be ordered otherwise.
 */
function arrivalAt(to: HoldingState, stillLeaving: boolean): SortKey | undefined {
  const { transferIn, ordered, arrived } = to.observations;
  if (to.rank === "mention") return transferIn?.[0]?.listed && transferIn[0];
  if (to.status === "pending") return newestFirst([transferIn?.[0], ordered?.find(({ listed }) => listed)])[0];
  if (!isHeld(to.status)) return undefined;
  return stillLeaving ? transferIn && arrived?.[0] : (arrived?.[0] ?? to.values.status);
}

/** Departures that are matched by an arrival at another of the workspace's connections. */
export function movesAmong(holdings: readonly HoldingState[]): Move[] {
  return holdings.flatMap((from) => {
    const left = from.values.status;
    if (from.rank !== "provider" || !left || !(from.leaving || isGone(from.status))) return [];
    const to = holdings.find((other) => {
      if (other === from || other.rank === "file" || other.detached || other.leaving) return false;
      const came = arrivalAt(other, from.leaving !== undefined);
      return came !== undefined && Math.abs(came.at - left.at) <= MOVE_WINDOW;
    });
    return to ? [{ from, to, done: isHeld(to.status) }] : [];
  });
}

/**
 * Whether a transfer that the registry showed at `at` is explained by one of the workspace's connections receiving it.
 * One that is `stillPending` a day after the domain arrived is another transfer.
 */
export function isOwnTransfer(holdings: readonly HoldingState[], at: number, stillPending = false): boolean {
  const isRecent = (key: SortKey | undefined): boolean => key !== undefined && Math.abs(key.at - at) <= MOVE_WINDOW;
  const cameEarlier = ({ status, observations, values }: HoldingState): boolean =>
    stillPending && isHeld(status) && at - ((observations.arrived?.[0] ?? values.status)?.at ?? at) > DAY;
  function isReceiving(holding: HoldingState): boolean {
    const { rank, detached, status, leaving, observations } = holding;
    if (detached || leaving || cameEarlier(holding)) return false;
    const order = observations.transferIn?.[0];
    if (rank === "mention") return !!order?.listed && isRecent(order);
    return rank === "provider" && (status === "pending" || (isHeld(status) && isRecent(order)));
  }
  return (
    holdings.some(isReceiving) ||
    movesAmong(holdings).some(({ from, to }) => isRecent(from.values.status) && !cameEarlier(to))
  );
}
