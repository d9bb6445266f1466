"use client";

import { useQuery } from "@tanstack/react-query";
import { Inbox } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { KIND_ICONS } from "@/components/destinations/marks";
import { Badge } from "@/components/ui/badge";
import { QueryState, SkeletonRows } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import type { Reply } from "@/lib/api/client";
import type { ApiDelivery } from "@/lib/delivery/queue/schemas";
import { DeliveryBadge, DeliveryNote, hasNote } from "./delivery-status";
import { deliveryQueries } from "./queries";
import { RetryButton } from "./retry-button";

type Verdict = Reply<"GET /api/v1/events/{id}/routing">["data"][number];

const SHOWN = 3;
const TOLD = ["notified", "digest", "last_resort", "disabled"];

function DeliveryLine({ delivery }: { delivery: ApiDelivery }): ReactNode {
  return (
    <div className="mt-1.5 flex items-start gap-2">
      <Link
        href={`/deliveries?eventId=${delivery.eventId}&delivery=${delivery.id}`}
        className="group flex min-h-6 min-w-0 flex-1 items-start gap-2 rounded-sm pt-0.5"
      >
        <DeliveryBadge delivery={delivery} />
        <span className="min-w-0 pt-0.5 text-xs wrap-anywhere text-muted group-hover:text-fg group-hover:underline">
          {delivery.finishedAt && <RelativeTime value={delivery.finishedAt} />}
          {delivery.finishedAt && hasNote(delivery) && " · "}
          <DeliveryNote delivery={delivery} />
        </span>
      </Link>
      <RetryButton delivery={delivery} />
    </div>
  );
}

function Recipient({ verdict, deliveries }: { verdict: Verdict; deliveries: ApiDelivery[] }): ReactNode {
  const { destinationId, name, kind, reason, explanation } = verdict;
  const Icon = kind ? KIND_ICONS[kind] : Inbox;
  const [latest] = deliveries;
  const told = TOLD.includes(reason);
  return (
    <li className="flex gap-2.5 px-3 py-2.5">
      <Icon aria-hidden className="mt-0.5 text-muted" />
      <div className="min-w-0 flex-1">
        <div className="flex items-center justify-between gap-2">
          <span className="truncate font-medium">{name}</span>
          {!kind && <Badge>{told ? "Shown" : "Not shown"}</Badge>}
          {kind && !told && !latest && <Badge>Not notified</Badge>}
        </div>
        <p className="text-xs text-muted">{explanation}</p>
        {deliveries.slice(0, SHOWN).map((delivery) => (
          <DeliveryLine key={delivery.id} delivery={delivery} />
        ))}
        {latest && deliveries.length > SHOWN && (
          <Link
            href={`/deliveries?eventId=${latest.eventId}&destinationId=${destinationId}`}
            className="mt-1 inline-flex h-6 items-center text-xs text-accent-text hover:underline"
          >
            All {deliveries.length} deliveries
          </Link>
        )}
      </div>
    </li>
  );
}

/** Each destination, why it was or was not told of an event, and what became of its deliveries. */
export function EventDeliveries({ eventId }: { eventId: string }): ReactNode {
  const routing = useQuery(deliveryQueries.routing(eventId));
  const deliveries = useQuery(deliveryQueries.ofEvent(eventId));
  const loading = <SkeletonRows rows={2} />;
  return (
    <QueryState query={routing} loading={loading}>
      {(verdicts) => (
        <QueryState query={deliveries} loading={loading}>
          {(sent) => (
            <ul className="divide-y rounded-lg border">
              {verdicts
                .map((verdict) => ({ verdict, own: sent.filter((one) => one.destinationId === verdict.destinationId) }))
                .toSorted((a, b) => Number(b.own.length > 0) - Number(a.own.length > 0))
                .map(({ verdict, own }) => (
                  <Recipient key={verdict.destinationId} verdict={verdict} deliveries={own} />
                ))}
            </ul>
          )}
        </QueryState>
      )}
    </QueryState>
  );
}
