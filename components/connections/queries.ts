import { queryOptions } from "@tanstack/react-query";
import { api } from "@/lib/api/client";

export const connectionQueries = {
  list: () =>
    queryOptions({
      queryKey: ["connections", "list"],
      queryFn: () => api("GET /api/v1/connections", { query: { limit: 500 } }),
    }),
};
