import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { eventQueries } from "@/components/events/queries";
import { useOptimisticEvent } from "@/components/events/use-acknowledge";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { InboxUrl } from "./use-inbox-url";

export interface InboxEvents {
  /** In the order shown; undefined until the first page is in. */
  data: ApiEvent[] | undefined;
  /** Whether unacknowledged events come first, under their own heading. */
  grouped: boolean;
  /** The rows are those of the previous filter. */
  stale: boolean;
  error: unknown;
  refetch: () => void;
  hasNextPage: boolean;
  isFetchingNextPage: boolean;
  fetchNextPage: () => void;
}

function newestFirst(a: ApiEvent, b: ApiEvent): number {
  return b.occurredAt.localeCompare(a.occurredAt) || b.id.localeCompare(a.id);
}

/** The inbox is two lists end to end: the unacknowledged events and, once those run out, the acknowledged ones. */
export function useInboxEvents({ view, filter }: InboxUrl): InboxEvents {
  const optimistic = useOptimisticEvent();
  const grouped = view === "inbox" && filter.acknowledged === undefined;
  const first = useInfiniteQuery({
    ...eventQueries.list(grouped ? { ...filter, acknowledged: false } : filter),
    placeholderData: keepPreviousData,
  });
  const continues = grouped && first.data !== undefined && !first.hasNextPage;
  const second = useInfiniteQuery({
    ...eventQueries.list({ ...filter, acknowledged: true }),
    enabled: continues && !first.isPlaceholderData,
    placeholderData: keepPreviousData,
  });
  const last = continues ? second : first;

  // For a moment an event can be in both lists; the one fetched later is right.
  const lists = (continues ? [first, second] : [first]).sort((a, b) => a.dataUpdatedAt - b.dataUpdatedAt);
  const fetched = lists.flatMap(({ data }) => data?.pages.flatMap((page) => page.data) ?? []);
  const events = [...new Map(fetched.map((event) => [event.id, optimistic(event)])).values()].sort(newestFirst);
  const waiting = events.filter((event) => !event.acknowledgedAt);
  const acknowledged = continues ? events.filter((event) => event.acknowledgedAt) : [];

  return {
    data: last.data || events.length > 0 ? (grouped ? [...waiting, ...acknowledged] : events) : undefined,
    grouped,
    stale: first.isPlaceholderData || last.isPlaceholderData,
    error: first.error ?? last.error,
    refetch: () => lists.forEach((list) => void list.refetch()),
    hasNextPage: last.hasNextPage,
    isFetchingNextPage: last.isFetchingNextPage,
    fetchNextPage: () => void last.fetchNextPage(),
  };
}
