import {
  keepPreviousData,
  useInfiniteQuery,
  type InfiniteData,
  type UseInfiniteQueryResult,
} from "@tanstack/react-query";
import { useState } from "react";
import { eventQueries, type Filter, NEEDS_ATTENTION, ROUTINE } from "@/components/events/queries";
import { isResolvedSince } from "@/components/events/urgency";
import { useOptimisticEvent } from "@/components/events/use-acknowledge";
import type { Reply } from "@/lib/api/client";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { InboxUrl } from "./use-inbox-url";

type List = UseInfiniteQueryResult<InfiniteData<Reply<"GET /api/v1/events">>>;
export type GroupId = "all" | "unacknowledged" | "attention" | "resolved" | "routine" | "acknowledged";

export interface Group {
  id: GroupId;
  /** Those that are loaded, in the order shown. None while it is folded. */
  events: ApiEvent[];
  /** What the server counts it by. */
  filter?: Filter;
  /** Where its next page comes from. */
  list?: List;
  fold?: { open: boolean; toggle: () => void };
}

export interface InboxEvents {
  /** Undefined until the first rows are in. */
  data: Group[] | undefined;
  /** The rows are those of the previous filter. */
  stale: boolean;
  /** Changes when the person asks for other rows, and not when events arrive or change. */
  request: string;
  error: unknown;
  refetch: () => void;
}

function useList(filter: Filter, enabled: boolean): List {
  return useInfiniteQuery({ ...eventQueries.list(filter), enabled, placeholderData: keepPreviousData });
}

function newestFirst(a: ApiEvent, b: ApiEvent): number {
  return b.occurredAt.localeCompare(a.occurredAt) || b.id.localeCompare(a.id);
}

/** For a moment an event can be in two lists. The one that was fetched later is right. */
function merge(lists: List[]): ApiEvent[] {
  const pages = lists.toSorted((a, b) => a.dataUpdatedAt - b.dataUpdatedAt).flatMap(({ data }) => data?.pages ?? []);
  return [...new Map(pages.flatMap(({ data }) => data).map((event) => [event.id, event])).values()].sort(newestFirst);
}

/**
 * The inbox is several lists, each paged by itself: critical events, then warnings, and routine and acknowledged events
 * folded below. A filter by status, and All events, give one plain list.
 */
export function useInboxEvents({ view, filter, filtered }: InboxUrl): InboxEvents {
  const optimistic = useOptimisticEvent();
  const grouped = view === "inbox" && filter.acknowledged === undefined;
  const byUrgency = grouped && filter.severity === undefined;
  const waiting = grouped ? { ...filter, acknowledged: false } : filter;

  const first = useList(byUrgency ? { ...waiting, severity: "critical" } : waiting, true);
  const warnings = useList({ ...waiting, severity: "warning" }, byUrgency);
  const leading = byUrgency && !first.hasNextPage ? [first, warnings] : [first];
  const loaded = leading.every(({ data }) => data !== undefined);

  // Decided once, so that a critical event which arrives later does not fold the rows being read.
  const [startedCalm, setStartedCalm] = useState<boolean>();
  const isSettled = loaded && leading.every((list) => !list.isPlaceholderData);
  if (startedCalm === undefined && byUrgency && isSettled) setStartedCalm(merge(leading).length === 0);

  // A search must not hide what it finds, so a filtered inbox starts unfolded.
  const [chosen, setChosen] = useState<Record<string, boolean>>({});
  function fold(id: GroupId, opensByDefault: boolean): NonNullable<Group["fold"]> {
    const key = `${id} ${filtered}`;
    const open = chosen[key] ?? (filtered || opensByDefault);
    return { open, toggle: () => setChosen({ ...chosen, [key]: !open }) };
  }
  const routineFold = fold("routine", startedCalm === true);
  const acknowledgedFold = fold("acknowledged", false);
  const [showsRoutine, showsAcknowledged] = [byUrgency && routineFold.open, grouped && acknowledgedFold.open];
  const routine = useList({ ...waiting, ...ROUTINE }, showsRoutine);
  const acknowledged = useList({ ...filter, acknowledged: true }, showsAcknowledged);

  const lists = [...leading, ...(showsRoutine ? [routine] : []), ...(showsAcknowledged ? [acknowledged] : [])];
  const events = merge(lists).map(optimistic);

  function groups(): Group[] {
    if (!grouped) return [{ id: "all", events, filter, list: first }];
    const open = events.filter((event) => !event.acknowledgedAt);
    const done: Group = {
      id: "acknowledged",
      events: showsAcknowledged ? events.filter((event) => event.acknowledgedAt) : [],
      filter: { ...filter, acknowledged: true },
      list: acknowledged,
      fold: acknowledgedFold,
    };
    if (!byUrgency) return [{ id: "unacknowledged", events: open, filter: waiting, list: first }, done];
    const current = (severity: string): ApiEvent[] =>
      open.filter((event) => event.severity === severity && !isResolvedSince(event));
    return [
      {
        id: "attention",
        events: [...current("critical"), ...current("warning")],
        filter: { ...waiting, ...NEEDS_ATTENTION },
        list: leading.at(-1),
      },
      { id: "resolved", events: open.filter(isResolvedSince) },
      {
        id: "routine",
        events: showsRoutine ? current("info") : [],
        filter: { ...waiting, ...ROUTINE },
        list: routine,
        fold: routineFold,
      },
      done,
    ];
  }

  return {
    data: loaded ? groups() : undefined,
    stale: lists.some((list) => list.isPlaceholderData),
    request: JSON.stringify([filter, lists.map((list) => [list.isPlaceholderData, list.data?.pages.length])]),
    error: lists.find((list) => list.error)?.error,
    refetch: () => lists.forEach((list) => void list.refetch()),
  };
}
