import { infiniteQueryOptions, keepPreviousData, queryOptions } from "@tanstack/react-query";
import { api, type Query, type Reply } from "@/lib/api/client";

export type AuditEntry = Reply<"GET /api/v1/audit">["data"][number];

export const auditQueries = {
  list: (query: Query<"GET /api/v1/audit">) =>
    infiniteQueryOptions({
      queryKey: ["people", "audit", query],
      queryFn: ({ pageParam, signal }) => api("GET /api/v1/audit", { query: { ...query, cursor: pageParam }, signal }),
      initialPageParam: null as string | null,
      getNextPageParam: ({ nextCursor }) => nextCursor,
      placeholderData: keepPreviousData,
      staleTime: 0,
    }),
  choices: () =>
    queryOptions({
      queryKey: ["people", "audit-choices"],
      queryFn: ({ signal }) => api("GET /api/v1/audit/choices", { signal }),
    }),
};
