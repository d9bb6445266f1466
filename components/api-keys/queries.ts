import { infiniteQueryOptions } from "@tanstack/react-query";
import { api, type Reply } from "@/lib/api/client";

export type ApiKey = Reply<"GET /api/v1/api-keys">["data"][number];

export const apiKeyQueries = {
  list: () =>
    infiniteQueryOptions({
      queryKey: ["people", "api-keys"],
      queryFn: ({ pageParam, signal }) =>
        api("GET /api/v1/api-keys", { query: { limit: 200, cursor: pageParam }, signal }),
      initialPageParam: null as string | null,
      getNextPageParam: ({ nextCursor }) => nextCursor,
    }),
};
