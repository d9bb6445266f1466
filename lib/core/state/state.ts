import { DAY } from "@/lib/shared/text/dates";
import type { DomainStatus } from "@/lib/shared/model/domains";
import { type Holding, type HoldingState, isGone, isHeld, NEXT_PERIOD, readHolding, type Values } from "./holding";
import { compareStamps, follows, type Mark, type Stamp } from "./observations";

/** How far apart the two halves of a move between connections may be reported. */
export const MOVE_WINDOW = 30 * DAY;

export interface Move {
  from: HoldingState;
  to: HoldingState;
  done: boolean;
}

/** A domain across all of a workspace's connections. */
export interface DomainState {
  holdings: HoldingState[];
  /** Where it is held now, or was held last. */
  current?: HoldingState;
  status: DomainStatus;
  values: Values;
  deadline?: Mark<string>;
  inPortfolio: boolean;
  moves: Move[];
}

function isWatched(holding: HoldingState): boolean {
  return holding.connectionId !== "" && !holding.detached;
}

/** A registrar's word counts for more than a file's, and a file's for more than a mere mention. */
function standing(holding: HoldingState): number {
  const { status, marks } = holding;
  if (holding.detached) return 0;
  if (!isWatched(holding)) return 3;
  if (isHeld(status)) return 7;
  if (status === "pending") return 6;
  if (isGone(status)) return 5;
  if (marks.orderFailed) return 1;
  return marks.expiresOn ? 4 : 2;
}

/** When a holding last showed that the domain is there. A late "expired" from the old registrar does not. */
function claimedAt({ status, values, marks }: HoldingState): number {
  const arrived = marks.arrived?.[0]?.at ?? 0;
  if (isHeld(status) && status !== "active") return arrived;
  return Math.max(arrived, values.status?.at ?? Math.max(0, ...Object.values(marks).map(([mark]) => mark?.at ?? 0)));
}

function movesAmong(holdings: readonly HoldingState[]): Move[] {
  return holdings.flatMap((from) => {
    const left = from.values.status;
    if (!left || !(from.leaving || isGone(from.status))) return [];
    const to = holdings.find((other) => {
      if (other === from || !isWatched(other) || other.leaving) return false;
      const ordered = other.status === "pending" ? other.marks.transferIn?.[0] : undefined;
      // Once it has gone from here, being held there is proof enough. Until then only a transfer in is.
      const arrived = other.marks.arrived?.[0];
      const transferred = other.marks.transferIn && arrived;
      const came = isHeld(other.status) ? (from.leaving ? transferred : (arrived ?? other.values.status)) : ordered;
      return came !== undefined && Math.abs(came.at - left.at) <= MOVE_WINDOW;
    });
    return to ? [{ from, to, done: isHeld(to.status) }] : [];
  });
}

function newest<Kind extends Stamp>(marks: (Kind | undefined)[]): Kind | undefined {
  return marks.flatMap((mark) => mark ?? []).sort((a, b) => compareStamps(b, a))[0];
}

/** Registration and expiry belong to the name, so a registrar that has not stated them inherits them. */
function valuesOf(current: HoldingState, holdings: readonly HoldingState[]): Values {
  const values = { ...current.values };
  values.registeredOn ??= newest(holdings.map((holding) => holding.values.registeredOn));
  values.expiresOn ??= newest(holdings.map((holding) => holding.values.expiresOn));
  // A file can tell of a renewal that the provider never announced, but an old file must not undo one.
  const imported = holdings.find((holding) => holding.connectionId === "")?.values.expiresOn;
  if (imported && values.expiresOn && follows(imported, values.expiresOn) && imported.value > values.expiresOn.value) {
    values.expiresOn = imported;
    if (values.renewBy && Date.parse(imported.value) - Date.parse(values.renewBy.value) > NEXT_PERIOD) {
      values.renewBy = undefined;
    }
  }
  return values;
}

export function readDomain(stored: readonly Holding[]): DomainState {
  const holdings = stored.map(readHolding);
  const moves = movesAmong(holdings);
  const current = holdings
    .filter((holding) => !moves.some(({ from, done }) => done && from === holding))
    .sort((a, b) => standing(b) - standing(a) || claimedAt(b) - claimedAt(a))[0];
  if (!current) return { holdings, status: "unknown", values: {}, inPortfolio: false, moves };
  const { status } = current;
  const values = valuesOf(current, holdings);
  const { expiresOn, renewBy } = values;
  const neverHeld = status === "unknown" && current.marks.orderFailed !== undefined;
  return {
    holdings,
    current,
    status,
    values,
    deadline: renewBy && (!expiresOn || renewBy.value < expiresOn.value) ? renewBy : expiresOn,
    inPortfolio: !isGone(status) && !neverHeld && !current.detached,
    moves,
  };
}
