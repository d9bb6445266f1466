import { useEffect, useEffectEvent, useState } from "react";
import type { EventDialog } from "@/components/events/event-dialogs";
import { useAcknowledge } from "@/components/events/use-acknowledge";
import { useCan } from "@/components/session/me";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { LOOK_AHEAD, type RowCursor, useRowCursor } from "@/components/ui/use-row-cursor";
import type { Group } from "./use-inbox-events";
import type { InboxUrl } from "./use-inbox-url";

export interface Triage extends RowCursor {
  dialog: EventDialog | undefined;
  setDialog: (dialog: EventDialog | undefined) => void;
  acknowledge: (ids: string[]) => void;
  unacknowledge: (ids: string[]) => void;
}

/** Working through the list: the current event, the selection, and the keys that act on them. */
export function useTriage(groups: Group[], url: InboxUrl): Triage {
  const canAct = useCan("member");
  const changes = useAcknowledge();
  const events = groups.flatMap((group) => group.events);
  const cursor = useRowCursor(
    events.map(({ id }) => id),
    undefined,
    url.eventId,
    url.setEvent,
  );
  const { current, following, selection, targets } = cursor;
  const [dialog, setDialog] = useState<EventDialog>();

  // Each group has its own pages, and the keyboard must not jump to the next group while this one has more.
  const loadAhead = useEffectEvent(() => {
    const list = groups.find((group) => group.events.slice(-LOOK_AHEAD).some(({ id }) => id === current))?.list;
    if (list?.hasNextPage && !list.isFetchingNextPage) void list.fetchNextPage();
  });
  useEffect(() => loadAhead(), [current]);

  function acknowledge(ids: string[]): void {
    selection.set(ids, false);
    void changes
      .acknowledge({ ids })
      .then((count) => count === undefined && ids.length > 1 && selection.set(ids, true));
  }

  function unacknowledge(ids: string[]): void {
    selection.set(ids, false);
    changes.unacknowledge({ ids });
  }

  function acknowledgeAndMoveOn(): void {
    acknowledge(targets);
    if (!current || !targets.includes(current) || !events.some(({ id }) => id === current)) return;
    const waiting = new Set(events.filter((event) => !event.acknowledgedAt).map(({ id }) => id));
    cursor.goTo(following.find((id) => waiting.has(id) && !targets.includes(id)));
  }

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

  return { ...cursor, dialog, setDialog, acknowledge, unacknowledge };
}
