"use client";

import type { ReactNode } from "react";
import { KIND_ICONS } from "@/components/destinations/marks";
import { Checkbox } from "@/components/ui/input";
import { Segmented } from "@/components/ui/segmented";
import type { ApiDestination } from "@/lib/delivery/destinations/schemas";
import type { ReplayReply } from "@/lib/delivery/replay/schemas";
import { plural } from "@/lib/shared/text/strings";

const MODES = [
  { value: "usual", label: "Usual destinations" },
  { value: "chosen", label: "Choose" },
] as const;

interface DestinationChoiceProps {
  destinations: ApiDestination[];
  /** What each would get by its notification settings. */
  shares: ReplayReply["destinations"];
  /** Undefined for the usual ones. */
  chosen: string[] | undefined;
  onChange: (chosen: string[] | undefined) => void;
}

function shareOf(count: number | null | undefined): string {
  if (count === undefined) return "None";
  return count === null ? "By its settings" : plural(count, "event");
}

export function DestinationChoice({ destinations, shares, chosen, onChange }: DestinationChoiceProps): ReactNode {
  const counts = new Map(shares.map(({ id, count }) => [id, count]));
  return (
    <div className="flex flex-col gap-2.5">
      <Segmented
        label="Send to"
        options={MODES}
        value={chosen ? "chosen" : "usual"}
        onValueChange={(mode) => onChange(mode === "chosen" ? [] : undefined)}
      />
      <p className="text-xs text-muted">
        {chosen
          ? "Each one that you select gets every event, whatever its notification settings."
          : "Each event goes where today's notification settings would send it."}
      </p>
      <ul className="divide-y rounded-lg border">
        {destinations.map(({ id, name, kind }) => {
          const Icon = KIND_ICONS[kind];
          const Row = chosen ? "label" : "div";
          return (
            <li key={id}>
              <Row className="flex h-9 items-center gap-2.5 px-3">
                {chosen && (
                  <Checkbox
                    checked={chosen.includes(id)}
                    onCheckedChange={(on) => onChange(on ? [...chosen, id] : chosen.filter((other) => other !== id))}
                  />
                )}
                <Icon aria-hidden className="text-muted" />
                <span className="min-w-0 flex-1 truncate">{name}</span>
                {!chosen && (
                  <span className={counts.has(id) ? "text-xs font-medium" : "text-xs text-muted"}>
                    {shareOf(counts.get(id))}
                  </span>
                )}
              </Row>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
