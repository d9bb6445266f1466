import { infiniteQueryOptions, queryOptions } from "@tanstack/react-query";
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
  /** Those that still work. */
  madeBy: (makerId: string) =>
    queryOptions({
      queryKey: ["people", "api-keys", makerId],
      staleTime: 0,
      async queryFn({ signal }) {
        const keys: ApiKey[] = [];
        let cursor: string | null = null;
        do {
          const page: Reply<"GET /api/v1/api-keys"> = await api("GET /api/v1/api-keys", {
            query: { makerId, limit: 200, cursor },
            signal,
          });
          keys.push(...page.data.filter(({ status }) => status === "active"));
          cursor = page.nextCursor;
        } while (cursor);
        return keys;
      },
    }),
};
