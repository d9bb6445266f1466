import { useEffect, useState, type PointerEvent } from "react";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { Group, InboxEvents } from "./use-inbox-events";

export interface SteadyRows {
  groups: Group[];
  /** Events that have arrived, and are not shown yet. */
  arrived: ApiEvent[];
  /** Lets the rows move to where they belong. */
  release: () => void;
  /** For the element that holds the rows. */
  handlers: { onPointerMove: (event: PointerEvent) => void; onPointerLeave: () => void };
}

/** Which rows are acknowledged. */
function fingerprint(groups: Group[]): string {
  return groups.flatMap(({ events }) => events.map(({ acknowledgedAt }) => acknowledgedAt !== null)).join();
}

/**
 * While a mouse is over the list, each row keeps its place, so that a click lands on the event that it was aimed at.
 * The rows still show changes. They move once the mouse leaves, a key is pressed, or other rows are asked for.
 */
export function useSteadyRows({ data: live = [], request }: InboxEvents): SteadyRows {
  const [held, setHeld] = useState<{ request: string; groups: Group[] }>();
  const release = (): void => setHeld(undefined);
  useEffect(() => {
    const onKey = (): void => setHeld(undefined);
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  const handlers = {
    onPointerMove: ({ pointerType }: PointerEvent) => {
      if (pointerType === "mouse" && !held && live.some(({ events }) => events.length > 0))
        setHeld({ request, groups: live });
    },
    onPointerLeave: release,
  };
  if (held && held.request !== request) release();
  if (held?.request !== request) return { groups: live, arrived: [], release, handlers };

  const latest = new Map(live.flatMap(({ events }) => events).map((event) => [event.id, event]));
  const groups = live.map((group, index) => ({
    ...group,
    events: (held.groups[index]?.events ?? []).map((event) => latest.get(event.id) ?? event),
  }));
  // Kept, since an acknowledged event may soon be in none of the lists that are loaded.
  if (fingerprint(groups) !== fingerprint(held.groups)) setHeld({ request, groups });

  const shown = new Set(groups.flatMap(({ events }) => events.map(({ id }) => id)));
  const arrived = [...latest.values()].filter(({ id, acknowledgedAt }) => !shown.has(id) && !acknowledgedAt);
  return { groups, arrived, release, handlers };
}
