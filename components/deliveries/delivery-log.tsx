"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { ListChecks, SearchX } from "lucide-react";
import Link from "next/link";
import { parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { destinationQueries } from "@/components/destinations/queries";
import { RunningReplays } from "@/components/replay/replay-list";
import { Button } from "@/components/ui/button";
import { DateRangeFilter, FilterBar, FilterChip, FilterSelect } from "@/components/ui/filter-bar";
import { SearchInput } from "@/components/ui/search-input";
import { EmptyState, LoadMore, QueryState } from "@/components/ui/states";
import { dayBoundary } from "@/components/ui/time-format";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { DELIVERY_ORIGINS, DELIVERY_STATUS_FILTERS } from "@/lib/shared/model/deliveries";
import { useOpenDelivery } from "./delivery-panel";
import { STATUS_LOOKS } from "./delivery-status";
import { DeliveryTable } from "./delivery-table";
import { deliveryQueries } from "./queries";

const PARAMS = {
  q: parseAsString,
  status: parseAsStringLiteral(DELIVERY_STATUS_FILTERS),
  destinationId: parseAsString,
  origin: parseAsStringLiteral(DELIVERY_ORIGINS),
  eventId: parseAsString,
  replayId: parseAsString,
  from: parseAsString,
  to: parseAsString,
};
const STATUS_OPTIONS = DELIVERY_STATUS_FILTERS.map((value) => ({ value, label: STATUS_LOOKS[value].label }));
const ORIGIN_OPTIONS = [
  { value: "live", label: "New event" },
  { value: "replay", label: "Replay" },
  { value: "escalation", label: "Escalation" },
] as const;

function Empty({ onClear, ofOne }: { onClear?: () => void; ofOne: boolean }): ReactNode {
  if (onClear)
    return (
      <EmptyState icon={SearchX} title="No deliveries match" action={<Button onClick={onClear}>Clear filters</Button>}>
        Nothing that was sent fits these filters.
      </EmptyState>
    );
  const action = (
    <Button asChild>
      {ofOne ? (
        <Link href="/notifications">Choose its events</Link>
      ) : (
        <Link href="/destinations">Go to destinations</Link>
      )}
    </Button>
  );
  return (
    <EmptyState icon={ListChecks} title="Nothing has been sent yet" action={action}>
      Each event that goes to {ofOne ? "this" : "a"} destination is listed here, with every attempt and its answer.
    </EmptyState>
  );
}

/** Every delivery or one destination's, with its filters in the address. It needs `WithDeliveryPanel` around the page. */
export function DeliveryLog({ destinationId }: { destinationId?: string }): ReactNode {
  const [url, setUrl] = useQueryStates(PARAMS);
  const [openId, open] = useOpenDelivery();
  const filter = {
    ...url,
    q: url.q?.trim() || undefined,
    destinationId: destinationId ?? url.destinationId,
    from: dayBoundary(url.from, "start"),
    to: dayBoundary(url.to, "end"),
  };
  const list = useInfiniteQuery(deliveryQueries.list(filter));
  const destinations = useQuery({ ...destinationQueries.list(), enabled: !destinationId });
  const deliveries = list.data?.pages.flatMap(({ data }) => data) ?? [];
  const clear = Object.values(url).some(Boolean) ? () => void setUrl(null) : undefined;

  function step(by: number): void {
    const { id } = deliveries[deliveries.findIndex((delivery) => delivery.id === openId) + by] ?? {};
    if (!id) return;
    open(id);
    document.getElementById(id)?.scrollIntoView({ block: "nearest" });
  }
  useHotkeys({ j: () => step(1), k: () => step(-1) });

  return (
    <div className="flex flex-col gap-4">
      <RunningReplays destinationId={destinationId} />
      <FilterBar foldOnPhone onClear={clear}>
        <SearchInput
          label="Search by domain"
          value={url.q ?? ""}
          onValueChange={(q) => void setUrl({ q: q || null })}
        />
        <FilterSelect
          label="Status"
          value={url.status}
          options={STATUS_OPTIONS}
          onValueChange={(status) => void setUrl({ status })}
        />
        {!destinationId && (
          <FilterSelect
            label="Destination"
            value={url.destinationId}
            options={destinations.data?.map(({ id, name }) => ({ value: id, label: name })) ?? []}
            onValueChange={(id) => void setUrl({ destinationId: id })}
          />
        )}
        <FilterSelect
          label="Reason"
          value={url.origin}
          options={ORIGIN_OPTIONS}
          onValueChange={(origin) => void setUrl({ origin })}
        />
        <DateRangeFilter label="Created" value={url} onValueChange={({ from, to }) => void setUrl({ from, to })} />
        {url.eventId && <FilterChip label="Of" value="one event" onRemove={() => void setUrl({ eventId: null })} />}
        {url.replayId && <FilterChip label="Of" value="one replay" onRemove={() => void setUrl({ replayId: null })} />}
      </FilterBar>
      <QueryState query={list}>
        {() =>
          deliveries.length === 0 ? (
            <Empty onClear={clear} ofOne={Boolean(destinationId)} />
          ) : (
            <DeliveryTable deliveries={deliveries} withDestination={!destinationId} openId={openId} onOpen={open} />
          )
        }
      </QueryState>
      <LoadMore query={list} />
    </div>
  );
}
