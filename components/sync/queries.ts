import { queryOptions } from "@tanstack/react-query";
import { api, type Reply } from "@/lib/api/client";
import { SECOND } from "@/lib/shared/text/dates";

export type Sync = Reply<"GET /api/v1/connections/{id}/sync">;

export function isUnderWay(sync: Sync | undefined): boolean {
  return sync?.status === "running" || sync?.status === "queued";
}

export const syncQueries = {
  one: (id: string) =>
    queryOptions({
      queryKey: ["connections", "sync", id],
      queryFn: ({ signal }) => api("GET /api/v1/connections/{id}/sync", { params: { id }, signal }),
      refetchInterval: ({ state }) => isUnderWay(state.data) && SECOND,
    }),
};
