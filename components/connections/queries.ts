import { queryOptions, useMutation, useQueryClient, type UseMutationResult } from "@tanstack/react-query";
import { api, type Reply } from "@/lib/api/client";
import { MESSAGE_SOURCES } from "@/lib/shared/model/events";
import { SECOND } from "@/lib/shared/text/dates";

export type Connection = Reply<"GET /api/v1/connections/{id}">;
export type ProviderDescription = Reply<"GET /api/v1/providers">["data"][number];

/** Arrivals and the passing of time change a connection's health with no signal of its own. */
export const HEALTH_REFRESH = { refetchInterval: 5 * SECOND };

export const connectionQueries = {
  // A workspace has fewer connections than one page holds.
  list: () =>
    queryOptions({
      queryKey: ["connections", "list"],
      queryFn: ({ signal }) => api("GET /api/v1/connections", { query: { limit: 500 }, signal }),
    }),
  one: (id: string) =>
    queryOptions({
      queryKey: ["connections", "one", id],
      queryFn: ({ signal }) => api("GET /api/v1/connections/{id}", { params: { id }, signal }),
    }),
  providers: () =>
    queryOptions({
      queryKey: ["providers"],
      queryFn: ({ signal }) => api("GET /api/v1/providers", { signal }),
      staleTime: Infinity,
    }),
  /** Only what the provider reported: a first sync adds an event for every domain, which would bury that. */
  latestEvents: (connectionId: string, category?: "test") =>
    queryOptions({
      queryKey: ["events", "of-connection", connectionId, category],
      queryFn: async ({ signal }) => {
        const query = { connectionId, category, source: [...MESSAGE_SOURCES], limit: 5 };
        return (await api("GET /api/v1/events", { query, signal })).data;
      },
    }),
};

/** A mutation that has refreshed every view of connections by the time it resolves. */
export function useConnectionMutation<Result, Input = void>(
  mutationFn: (input: Input) => Promise<Result>,
  onError?: (error: Error) => void,
): UseMutationResult<Result, Error, Input> {
  const client = useQueryClient();
  return useMutation({
    mutationFn,
    onError,
    onSuccess: () => client.invalidateQueries({ queryKey: ["connections"] }),
  });
}
