import { infiniteQueryOptions, queryOptions } from "@tanstack/react-query";
import { api, type Body } from "@/lib/api/client";

// Progress changes whenever a delivery does, so these share that topic.
export const replayQueries = {
  list: () =>
    infiniteQueryOptions({
      queryKey: ["deliveries", "replays"],
      queryFn: ({ pageParam, signal }) =>
        api("GET /api/v1/replays", { query: { limit: 20, cursor: pageParam }, signal }),
      initialPageParam: null as string | null,
      getNextPageParam: ({ nextCursor }) => nextCursor,
    }),
  running: (destinationId?: string) =>
    queryOptions({
      queryKey: ["deliveries", "running-replays", destinationId],
      queryFn: ({ signal }) =>
        api("GET /api/v1/replays", { query: { running: true, destinationId, limit: 3 }, signal }),
    }),
  one: (id: string) =>
    queryOptions({
      queryKey: ["deliveries", "replay", id],
      queryFn: ({ signal }) => api("GET /api/v1/replays/{id}", { params: { id }, signal }),
    }),
  /** Not kept live: the number that the person agrees to is the number replayed. */
  count: (body: Body<"POST /api/v1/events/replay">) =>
    queryOptions({
      queryKey: ["to-replay", body],
      queryFn: ({ signal }) => api("POST /api/v1/events/replay", { body: { ...body, dryRun: true }, signal }),
      staleTime: Infinity,
      gcTime: 0,
    }),
  missed: (id: string, since?: string) =>
    queryOptions({
      queryKey: ["deliveries", "missed", id, since],
      queryFn: ({ signal }) =>
        api("POST /api/v1/destinations/{id}/recover", { params: { id }, body: { since, dryRun: true }, signal }),
      gcTime: 0,
    }),
};
