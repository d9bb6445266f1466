import { useEffect, useRef, type RefObject } from "react";

function focusIfLost(element: HTMLElement | null | undefined): void {
  if (document.activeElement === document.body) element?.focus({ preventScroll: true });
}

/**
 * Keeps a keyboard user's place when an action removes the row that has the focus. Call the returned function with the
 * row's index as the action starts. Once `version` changes, the focus goes to the first link of the row that is then
 * in that place, or to the page if the list is gone. `paused` is for while a dialog has the focus.
 */
export function useRowFocus(
  list: RefObject<HTMLElement | null>,
  version: string,
  paused: boolean,
): (index: number) => void {
  const place = useRef<{ index: number; version: string }>(undefined);

  useEffect(() => {
    if (paused || !place.current || place.current.version === version) return;
    const rows = list.current?.children;
    focusIfLost(rows?.[Math.min(place.current.index, rows.length - 1)]?.querySelector("a"));
    place.current = undefined;
  }, [list, version, paused]);

  useEffect(() => () => place.current && focusIfLost(document.getElementById("main")), []);

  return (index) => {
    place.current = { index, version };
  };
}
