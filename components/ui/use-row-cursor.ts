import { useEffect, useRef, useState } from "react";
import { useHotkeys } from "./use-hotkeys";
import { type Selection, useSelection } from "./use-selection";

export function rowLinkId(id: string): string {
  return `row-${id}`;
}

export interface PagedList {
  hasNextPage: boolean;
  isFetchingNextPage: boolean;
  fetchNextPage: () => unknown;
}

export interface RowCursor {
  selection: Selection;
  /** The row that is open in the panel, or else the one that the keyboard is on. */
  current: string | undefined;
  /** What a key acts on: the selection, or else the current row. */
  targets: string[];
  /** The other rows, in the order in which to carry on: those below the current one, and then those above. */
  following: string[];
  setCursor: (id: string) => void;
  goTo: (id: string | undefined) => void;
  move: (step: 1 | -1) => void;
}

/** Fetch the next page when the keyboard is this many rows from the end. */
export const LOOK_AHEAD = 5;

/** Moving through a list that has a panel beside it, with j and k. Each row's link has the id `rowLinkId` gives. */
export function useRowCursor(
  ids: string[],
  list: PagedList | undefined,
  openId: string | null,
  open: (id: string) => void,
): RowCursor {
  const selection = useSelection(ids);
  const [cursor, setCursor] = useState<string>();
  const current = openId ?? cursor;
  const index = ids.indexOf(current ?? "");
  // Where the current row last was, to carry on from there once it has left the list.
  const lastIndex = useRef(0);
  useEffect(() => {
    if (index >= 0) lastIndex.current = index;
  }, [index]);

  // A row that has left the list is acted on only while its panel shows it.
  const one = current && (index >= 0 || openId) ? [current] : [];

  function goTo(id: string | undefined): void {
    if (!id) return;
    setCursor(id);
    if (openId) open(id);
    const link = document.getElementById(rowLinkId(id));
    if (!document.activeElement?.closest("[role=dialog], button:not(li *)")) link?.focus({ preventScroll: true });
    link?.scrollIntoView({ block: "nearest" });
  }

  function move(step: 1 | -1): void {
    const next = index >= 0 ? index + step : Math.max(0, lastIndex.current + Math.min(step, 0));
    goTo(ids[Math.min(next, ids.length - 1)]);
    if (next >= ids.length - LOOK_AHEAD && list?.hasNextPage && !list.isFetchingNextPage) void list.fetchNextPage();
  }

  useHotkeys({
    j: () => move(1),
    k: () => move(-1),
    Escape: !openId && selection.ids.length > 0 ? selection.clear : undefined,
  });

  return {
    selection,
    current,
    targets: selection.ids.length > 0 ? selection.ids : one,
    following: [...ids.slice(index + 1), ...ids.slice(0, Math.max(index, 0)).reverse()],
    setCursor,
    goTo,
    move,
  };
}
