"use client";

import { Check, MessageSquareText, RotateCw, Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { SelectionBar } from "@/components/ui/selection-bar";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { Triage } from "./use-triage";

export function SelectionActions({ events, triage }: { events: ApiEvent[]; triage: Triage }): ReactNode {
  const { selection, setDialog } = triage;
  const { ids } = selection;
  if (ids.length === 0) return null;
  const anyWaiting = events.some(({ id, acknowledgedAt }) => selection.has(id) && !acknowledgedAt);

  return (
    <SelectionBar label={`${ids.length.toLocaleString("en")} selected`} onClear={selection.clear}>
      {anyWaiting ? (
        <>
          <Button size="sm" variant="primary" icon={Check} onClick={() => triage.acknowledge(ids)}>
            Acknowledge
          </Button>
          <Button
            size="sm"
            icon={MessageSquareText}
            onClick={() => setDialog({ kind: "acknowledge", target: { ids } })}
          >
            <span className="max-sm:sr-only">With a note</span>
          </Button>
        </>
      ) : (
        <Button size="sm" icon={Undo2} onClick={() => triage.unacknowledge(ids)}>
          Mark unacknowledged
        </Button>
      )}
      <Button size="sm" icon={RotateCw} onClick={() => setDialog({ kind: "replay", target: { ids } })}>
        <span className="max-sm:sr-only">Replay</span>
      </Button>
    </SelectionBar>
  );
}
