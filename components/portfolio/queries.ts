import { infiniteQueryOptions, queryOptions } from "@tanstack/react-query";
import { api, type Query, type Reply } from "@/lib/api/client";
import type { DifferenceList } from "@/lib/shared/model/imports";

export type Choices = Query<"POST /api/v1/imports">;
export type Preview = Reply<"POST /api/v1/imports/preview">;
export type Import = Reply<"GET /api/v1/imports/{id}">;

export const importQueries = {
  latest: () => queryOptions({ queryKey: ["imports"], queryFn: () => api("GET /api/v1/imports") }),
  differences: (id: string, list: DifferenceList) =>
    infiniteQueryOptions({
      queryKey: ["differences", id, list],
      queryFn: ({ pageParam: cursor }) =>
        api("GET /api/v1/imports/{id}/comparison", { params: { id }, query: { list, cursor } }),
      initialPageParam: undefined as string | undefined,
      getNextPageParam: ({ nextCursor }) => nextCursor ?? undefined,
    }),
};
