"use client";

import { useQuery } from "@tanstack/react-query";
import { CircleCheck, CircleX, RotateCw } from "lucide-react";
import Link from "next/link";
import { parseAsString, useQueryState } from "nuqs";
import { useState, type ReactNode } from "react";
import { useMaySend } from "@/components/destinations/use-may-send";
import { EventDialogs, type EventDialog } from "@/components/events/event-dialogs";
import { eventHref } from "@/components/events/labels";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { DescriptionList } from "@/components/ui/description-list";
import { Section } from "@/components/ui/page";
import { DetailPanel, SplitView } from "@/components/ui/split-view";
import { QueryState } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import type { ApiAttempt, ApiDeliveryDetail } from "@/lib/delivery/queue/schemas";
import { KIND_NAMES } from "@/lib/shared/model/destinations";
import { DeliveryBadge, originOf } from "./delivery-status";
import { deliveryQueries } from "./queries";
import { RetryButton } from "./retry-button";
import { SentRequestSection } from "./sent-request";

const LINK = "text-accent-text hover:underline";

/** The delivery whose panel is open, kept in the address. */
export function useOpenDelivery(): [string | null, (id: string | null) => void] {
  const [id, setId] = useQueryState("delivery", parseAsString);
  return [id, (next) => void setId(next)];
}

function Attempt({
  attempt: { succeeded, statusCode, durationMs, at, error, reply },
}: {
  attempt: ApiAttempt;
}): ReactNode {
  const Icon = succeeded ? CircleCheck : CircleX;
  return (
    <li className="flex gap-2.5 px-3 py-2.5">
      <Icon aria-hidden className={succeeded ? "mt-0.5 text-success" : "mt-0.5 text-danger"} />
      <div className="flex min-w-0 flex-1 flex-col gap-1">
        <p className="flex flex-wrap items-baseline gap-x-2">
          <span className="font-medium">
            {statusCode === null ? "No answer" : `${succeeded ? "Accepted" : "Refused"} with ${statusCode}`}
          </span>
          <span className="text-xs text-muted tabular-nums">{durationMs.toLocaleString("en")} ms</span>
          <RelativeTime value={at} className="ml-auto text-xs text-muted" />
        </p>
        {error && <p className="wrap-anywhere text-muted">{error}</p>}
        {reply?.trim() && (
          <pre className="rounded-md bg-subtle px-2 py-1.5 text-xs wrap-anywhere whitespace-pre-wrap">{reply}</pre>
        )}
      </div>
    </li>
  );
}

function Details({ delivery }: { delivery: ApiDeliveryDetail }): ReactNode {
  const { id, eventId, event, destinationId, destination, status, cause, replacedById, attempts } = delivery;
  const { nextAttemptAt, finishedAt, attemptCount } = delivery;
  const [, open] = useOpenDelivery();
  const [dialog, setDialog] = useState<EventDialog>();
  const maySend = useMaySend();
  const target = (
    <Link href={`/destinations/${destinationId}`} className={LINK}>
      {destination.name}
    </Link>
  );
  return (
    <>
      <div className="flex flex-col items-start gap-3">
        <p className="text-[1.0625rem] leading-6 font-semibold tracking-tight wrap-anywhere">{event.summary}</p>
        <DeliveryBadge delivery={delivery} />
        <div className="flex flex-wrap gap-2">
          <RetryButton delivery={delivery} variant="primary" size="md" icon={RotateCw} />
          {status === "succeeded" && maySend(destination) && (
            <Button
              icon={RotateCw}
              onClick={() => setDialog({ kind: "replay", target: { ids: [eventId] }, destinationId })}
            >
              Replay
            </Button>
          )}
          {replacedById && <Button onClick={() => open(replacedById)}>Show the replay that replaced it</Button>}
          <Button asChild>
            <Link href={eventHref(eventId)}>Open event</Link>
          </Button>
        </div>
      </div>
      {status === "skipped" && <Callout>{cause}</Callout>}
      <DescriptionList
        items={[
          { label: "Destination", value: target },
          { label: "Kind", value: KIND_NAMES[destination.kind] },
          { label: "Reason", value: originOf(delivery) ?? "Its notification settings" },
          { label: "Created", value: <RelativeTime value={delivery.createdAt} exact /> },
          { label: "Next try", value: nextAttemptAt && <RelativeTime value={nextAttemptAt} exact /> },
          { label: "Ended", value: finishedAt && <RelativeTime value={finishedAt} exact /> },
          { label: "Delivery id", value: <code className="text-xs">{id}</code> },
        ]}
      />
      <Section level={3} title={attemptCount > 1 ? `${attemptCount} attempts` : "Attempts"} className="border-t pt-5">
        {attempts.length > 0 ? (
          <ol className="divide-y rounded-lg border">
            {attempts.map((attempt) => (
              <Attempt key={attempt.id} attempt={attempt} />
            ))}
          </ol>
        ) : (
          <p className="text-muted">{attemptCount > 0 ? "They are no longer kept." : "It has not been tried."}</p>
        )}
      </Section>
      {delivery.request && <SentRequestSection request={delivery.request} />}
      <EventDialogs dialog={dialog} onClose={() => setDialog(undefined)} />
    </>
  );
}

function DeliveryPanel({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const query = useQuery(deliveryQueries.one(id));
  return (
    <DetailPanel title="Delivery" scrollKey={id} onClose={onClose}>
      <QueryState query={query}>{(delivery) => <Details delivery={delivery} />}</QueryState>
    </DetailPanel>
  );
}

/** Goes around a page that holds a `DeliveryLog`, and shows the open delivery beside it. */
export function WithDeliveryPanel({ children }: { children: ReactNode }): ReactNode {
  const [id, open] = useOpenDelivery();
  const close = (): void => open(null);
  return (
    <SplitView detailLabel="Delivery" onClose={close} detail={id && <DeliveryPanel id={id} onClose={close} />}>
      {children}
    </SplitView>
  );
}
