import { queryOptions } from "@tanstack/react-query";
import { api, type Reply } from "@/lib/api/client";
import { MINUTE } from "@/lib/shared/text/dates";

export type RegistryProgress = Reply<"GET /api/v1/registry">;

export const registryQueries = {
  progress: () =>
    queryOptions({
      queryKey: ["checks", "progress"],
      queryFn: ({ signal }) => api("GET /api/v1/registry", { signal }),
      // A pause starts and ends with no signal.
      refetchInterval: MINUTE / 2,
    }),
};
