"use client";

import { Check, CircleCheck, MessageSquareText, RotateCw, Undo2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { RelativeTime } from "@/components/ui/time";
import type { ApiEvent } from "@/lib/core/events/schemas";
import { EventDialogs, type EventDialog } from "./event-dialogs";
import { useAcknowledge } from "./use-acknowledge";

/** Who acknowledged an event, and what this person may do with it. */
export function EventActions({ event }: { event: ApiEvent }): ReactNode {
  const canAct = useCan("member");
  const { acknowledge, unacknowledge } = useAcknowledge();
  const [dialog, setDialog] = useState<EventDialog>();
  const target = { ids: [event.id] };
  const done = event.acknowledgedAt !== null;

  return (
    <>
      {canAct && (
        <div className="flex flex-wrap gap-2">
          <Button
            variant={done ? "secondary" : "primary"}
            icon={done ? Undo2 : Check}
            onClick={() => (done ? unacknowledge(target) : void acknowledge(target))}
          >
            {done ? "Mark unacknowledged" : "Acknowledge"}
          </Button>
          {!done && (
            <Button icon={MessageSquareText} onClick={() => setDialog({ kind: "acknowledge", target })}>
              With a note
            </Button>
          )}
          <Button icon={RotateCw} onClick={() => setDialog({ kind: "replay", target })}>
            Replay
          </Button>
        </div>
      )}
      {done && (
        <p className="flex gap-2 wrap-anywhere text-muted">
          <CircleCheck aria-hidden className="mt-0.5 text-success" />
          <span>
            Acknowledged by <span className="font-medium text-fg">{event.acknowledgedBy}</span>
            {" · "}
            <RelativeTime value={event.acknowledgedAt} />
          </span>
        </p>
      )}
      <EventDialogs dialog={dialog} onClose={() => setDialog(undefined)} />
    </>
  );
}
