import { queryOptions } from "@tanstack/react-query";
import { api, type Reply } from "@/lib/api/client";
import { SECOND } from "@/lib/shared/text/dates";

export type Balance = Reply<"GET /api/v1/connections/{id}/balance">;

export const balanceQueries = {
  list: () =>
    queryOptions({
      queryKey: ["connections", "balances"],
      queryFn: async ({ signal }) => (await api("GET /api/v1/balances", { signal })).data,
    }),
  one: (id: string) =>
    queryOptions({
      queryKey: ["connections", "balance", id],
      queryFn: ({ signal }) => api("GET /api/v1/connections/{id}/balance", { params: { id }, signal }),
      refetchInterval: ({ state }) => state.data?.reading === true && SECOND,
    }),
};
