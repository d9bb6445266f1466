import { useRef, useState } from "react";

export interface Selection {
  /** The selected ids that are still listed, in the list's order. */
  ids: string[];
  /** For the checkbox above the list. */
  all: boolean | "mixed";
  has: (id: string) => boolean;
  /** With `range`, everything from the last toggled id to this one, as on a shift-click. */
  toggle: (id: string, range?: boolean) => void;
  set: (ids: readonly string[], selected: boolean) => void;
  toggleAll: () => void;
  clear: () => void;
}

export function useSelection(listed: readonly string[]): Selection {
  const [chosen, setChosen] = useState<ReadonlySet<string>>(new Set());
  const anchor = useRef("");
  const ids = listed.filter((id) => chosen.has(id));

  function set(some: readonly string[], selected: boolean): void {
    setChosen((before) => new Set(selected ? [...before, ...some] : [...before].filter((id) => !some.includes(id))));
  }

  function toggle(id: string, range: boolean = false): void {
    const ends = [listed.indexOf(anchor.current), listed.indexOf(id)];
    const span = range && !ends.includes(-1) ? listed.slice(Math.min(...ends), Math.max(...ends) + 1) : [id];
    anchor.current = id;
    set(span, !chosen.has(id));
  }

  return {
    ids,
    all: ids.length > 0 && (ids.length === listed.length || "mixed"),
    has: (id) => chosen.has(id),
    toggle,
    set,
    toggleAll: () => setChosen(new Set(ids.length === listed.length ? [] : listed)),
    clear: () => setChosen(new Set()),
  };
}
