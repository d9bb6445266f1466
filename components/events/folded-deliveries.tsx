"use client";

import { useQuery } from "@tanstack/react-query";
import { ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";
import { EventDeliveries } from "@/components/deliveries/event-deliveries";
import { deliveryQueries } from "@/components/deliveries/queries";
import { cn } from "@/components/ui/cn";
import type { ApiDelivery } from "@/lib/delivery/queue/schemas";

/** How the latest delivery to each destination stands, such as "3 delivered · 1 failed". `deliveries` is newest first. */
function Tally({ deliveries }: { deliveries: ApiDelivery[] }): ReactNode {
  const latest = [...new Map(deliveries.toReversed().map((one) => [one.destinationId, one])).values()];
  if (latest.length === 0) return "None";
  const words = latest.map(({ status, attemptCount }) => {
    if (status === "pending") return attemptCount > 0 ? "retrying" : "waiting";
    return status === "succeeded" ? "delivered" : status;
  });
  return [...new Set(words)].sort().map((word, index) => (
    <span key={word}>
      {index > 0 && " · "}
      <span
        className={cn(
          word === "failed" && "font-medium text-danger",
          word === "retrying" && "font-medium text-warning",
        )}
      >
        {words.filter((other) => other === word).length} {word}
      </span>
    </span>
  ));
}

/** One line that unfolds into each destination, and why it was or was not notified. */
export function FoldedDeliveries({ eventId }: { eventId: string }): ReactNode {
  const [open, setOpen] = useState(false);
  const { data } = useQuery(deliveryQueries.ofEvent(eventId));
  return (
    <section className="flex flex-col gap-3 border-t pt-5">
      <h3>
        <button
          type="button"
          aria-expanded={open}
          onClick={() => setOpen(!open)}
          className="group flex min-h-6 w-full items-center gap-2 rounded-sm text-left"
        >
          <span className="font-semibold">Deliveries</span>{" "}
          <span className="ml-auto text-muted group-hover:text-fg">{data && <Tally deliveries={data} />}</span>
          <ChevronRight aria-hidden className={cn("size-3.5 text-faint transition-transform", open && "rotate-90")} />
        </button>
      </h3>
      {open && <EventDeliveries eventId={eventId} />}
    </section>
  );
}
