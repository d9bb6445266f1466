import { infiniteQueryOptions, keepPreviousData, queryOptions } from "@tanstack/react-query";
import { api, type Query } from "@/lib/api/client";

export const problemQueries = {
  list: (query: Query<"GET /api/v1/problems">) =>
    infiniteQueryOptions({
      queryKey: ["domains", "problems", query],
      queryFn: ({ pageParam, signal }) =>
        api("GET /api/v1/problems", { query: { ...query, cursor: pageParam }, signal }),
      initialPageParam: null as string | null,
      getNextPageParam: ({ nextCursor }) => nextCursor,
      placeholderData: keepPreviousData,
    }),
  counts: (query: Query<"GET /api/v1/problems/count"> = {}) =>
    queryOptions({
      queryKey: ["domains", "problem-counts", query],
      queryFn: ({ signal }) => api("GET /api/v1/problems/count", { query, signal }),
      placeholderData: keepPreviousData,
    }),
  one: (id: string) =>
    queryOptions({
      queryKey: ["domains", "problem", id],
      queryFn: ({ signal }) => api("GET /api/v1/problems/{id}", { params: { id }, signal }),
    }),
  assignees: () =>
    queryOptions({
      queryKey: ["destinations", "assignees"],
      queryFn: async ({ signal }) => (await api("GET /api/v1/problems/assignees", { signal })).data,
      // It also depends on the members, whose changes come under another topic.
      staleTime: 0,
    }),
  morningMessage: () =>
    queryOptions({
      queryKey: ["destinations", "morning-message"],
      queryFn: ({ signal }) => api("GET /api/v1/problems/morning-message", { signal }),
    }),
};
