import { useEffect, useRef, useState } from "react";
import type { EventDialog } from "@/components/events/event-dialogs";
import { rowLinkId } from "@/components/events/event-row";
import { useAcknowledge } from "@/components/events/use-acknowledge";
import { useCan } from "@/components/session/me";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { useSelection, type Selection } from "@/components/ui/use-selection";
import type { Group } from "./use-inbox-events";
import type { InboxUrl } from "./use-inbox-url";

export interface Triage {
  selection: Selection;
  dialog: EventDialog | undefined;
  setDialog: (dialog: EventDialog | undefined) => void;
  setCursor: (id: string) => void;
  move: (step: 1 | -1) => void;
  acknowledge: (ids: string[]) => void;
  unacknowledge: (ids: string[]) => void;
}

/** Fetch the next page when the keyboard is this many rows from the end of a group. */
const LOOK_AHEAD = 5;

/** Working through the list: the current event, the selection, and the keys that act on them. */
export function useTriage(groups: Group[], url: InboxUrl): Triage {
  const canAct = useCan("member");
  const changes = useAcknowledge();
  const events = groups.flatMap((group) => group.events);
  const selection = useSelection(events.map(({ id }) => id));
  const [dialog, setDialog] = useState<EventDialog>();
  const [cursor, setCursor] = useState<string>();

  const current = url.eventId ?? cursor;
  const index = events.findIndex(({ id }) => id === current);
  // Where the current event last was, to carry on from there once it has left the list.
  const lastIndex = useRef(0);
  useEffect(() => {
    if (index >= 0) lastIndex.current = index;
  }, [index]);

  // An event that has left the list is acted on only while its panel shows it.
  const one = current && (index >= 0 || url.eventId) ? [current] : [];
  const targets = selection.ids.length > 0 ? selection.ids : one;

  function goTo(id: string | undefined): void {
    if (!id) return;
    setCursor(id);
    if (url.eventId) url.setEvent(id);
    const link = document.getElementById(rowLinkId(id));
    if (!document.activeElement?.closest("[role=dialog], button:not(li *)")) link?.focus({ preventScroll: true });
    link?.scrollIntoView({ block: "nearest" });
  }

  function move(step: 1 | -1): void {
    const next = index >= 0 ? index + step : Math.max(0, lastIndex.current + Math.min(step, 0));
    const event = events[Math.min(next, events.length - 1)];
    goTo(event?.id);
    const list = groups.find((group) => group.events.slice(-LOOK_AHEAD).some((last) => last === event))?.list;
    if (list?.hasNextPage && !list.isFetchingNextPage) void list.fetchNextPage();
  }

  function acknowledge(ids: string[]): void {
    selection.set(ids, false);
    void changes.acknowledge({ ids }).then((done) => !done && ids.length > 1 && selection.set(ids, true));
  }

  function unacknowledge(ids: string[]): void {
    selection.set(ids, false);
    changes.unacknowledge({ ids });
  }

  function acknowledgeAndMoveOn(): void {
    acknowledge(targets);
    if (index < 0 || !targets.includes(current ?? "")) return;
    const following = [...events.slice(index + 1), ...events.slice(0, index).reverse()];
    goTo(following.find(({ id, acknowledgedAt }) => !acknowledgedAt && !targets.includes(id))?.id);
  }

  useHotkeys({
    j: () => move(1),
    k: () => move(-1),
    Escape: !url.eventId && selection.ids.length > 0 ? selection.clear : undefined,
  });
  useHotkeys(
    {
      x: () => current && selection.toggle(current),
      e: acknowledgeAndMoveOn,
      n: () => setDialog({ kind: "acknowledge", target: { ids: targets } }),
      u: () => unacknowledge(targets),
      r: () => setDialog({ kind: "replay", target: { ids: targets } }),
    },
    canAct && targets.length > 0,
  );

  return { selection, dialog, setDialog, setCursor, move, acknowledge, unacknowledge };
}
