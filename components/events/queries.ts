import { infiniteQueryOptions, queryOptions } from "@tanstack/react-query";
import { api, type Body, type Reply } from "@/lib/api/client";

/** An event filter as requests carry it. */
export type Filter = NonNullable<Body<"POST /api/v1/events/ack">["filter"]>;

/** The events that an action is for. */
export type Target = { ids: string[] } | { filter: Filter };

/** What waits in the inbox for a person. */
export const WAITING: Filter = { inbox: true, acknowledged: false };

export const NEEDS_ATTENTION: Filter = { severity: "warning,critical" };
export const ROUTINE: Filter = { severity: "info" };

export const eventQueries = {
  list: (filter: Filter) =>
    infiniteQueryOptions({
      queryKey: ["events", "list", filter],
      queryFn: ({ pageParam, signal }) =>
        api("GET /api/v1/events", { query: { ...filter, cursor: pageParam }, signal }),
      initialPageParam: null as string | null,
      getNextPageParam: (page) => page.nextCursor,
    }),
  count: (filter: Filter, max?: number) =>
    queryOptions({
      queryKey: ["events", "count", filter, max],
      queryFn: ({ signal }) => api("GET /api/v1/events/counts", { query: { ...filter, max }, signal }),
    }),
  one: (id: string) =>
    queryOptions({
      queryKey: ["events", "one", id],
      queryFn: ({ signal }) => api("GET /api/v1/events/{id}", { params: { id }, signal }),
    }),
};

/** "42", or "1,000+" where counting stopped. */
export function countLabel({ count, capped }: Reply<"GET /api/v1/events/counts">): string {
  return `${count.toLocaleString("en")}${capped ? "+" : ""}`;
}
