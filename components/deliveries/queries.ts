import { infiniteQueryOptions, keepPreviousData, queryOptions } from "@tanstack/react-query";
import { api, type Query } from "@/lib/api/client";

export const deliveryQueries = {
  list: (query: Query<"GET /api/v1/deliveries">) =>
    infiniteQueryOptions({
      queryKey: ["deliveries", "list", query],
      queryFn: ({ pageParam, signal }) =>
        api("GET /api/v1/deliveries", { query: { ...query, cursor: pageParam }, signal }),
      initialPageParam: null as string | null,
      getNextPageParam: ({ nextCursor }) => nextCursor,
      placeholderData: keepPreviousData,
    }),
  one: (id: string) =>
    queryOptions({
      queryKey: ["deliveries", "one", id],
      queryFn: ({ signal }) => api("GET /api/v1/deliveries/{id}", { params: { id }, signal }),
    }),
  ofEvent: (eventId: string) =>
    queryOptions({
      queryKey: ["deliveries", "event", eventId],
      queryFn: async ({ signal }) =>
        (await api("GET /api/v1/deliveries", { query: { eventId, limit: 500 }, signal })).data,
    }),
  routing: (id: string) =>
    queryOptions({
      queryKey: ["destinations", "routing", id],
      queryFn: async ({ signal }) => (await api("GET /api/v1/events/{id}/routing", { params: { id }, signal })).data,
    }),
};
