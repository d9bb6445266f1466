import { queryOptions, useMutation, useQueryClient, type UseMutationResult } from "@tanstack/react-query";
import { api, type Body, type Reply } from "@/lib/api/client";

export type KindDescription = Reply<"GET /api/v1/destination-kinds">["data"][number];

// A workspace has fewer destinations than one page holds.
async function fetchAll({ signal }: { signal: AbortSignal }): Promise<Reply<"GET /api/v1/destinations">["data"]> {
  return (await api("GET /api/v1/destinations", { query: { limit: 500 }, signal })).data;
}

export const destinationQueries = {
  list: () => queryOptions({ queryKey: ["destinations", "list"], queryFn: fetchAll }),
  /** For the sidebar, which hydrates first. Under the list's key, its data would break the hydration of a page. */
  health: () => queryOptions({ queryKey: ["destinations", "health"], queryFn: fetchAll }),
  one: (id: string) =>
    queryOptions({
      queryKey: ["destinations", "one", id],
      queryFn: ({ signal }) => api("GET /api/v1/destinations/{id}", { params: { id }, signal }),
    }),
  kinds: () =>
    queryOptions({
      queryKey: ["destinations", "kinds"],
      queryFn: ({ signal }) => api("GET /api/v1/destination-kinds", { signal }),
    }),
  preview: (body: Body<"POST /api/v1/destinations/preview">) =>
    queryOptions({
      queryKey: ["mail-preview", body],
      queryFn: ({ signal }) => api("POST /api/v1/destinations/preview", { body, signal }),
    }),
  previewEvents: () =>
    queryOptions({
      queryKey: ["mail-preview", "events"],
      queryFn: async ({ signal }) => (await api("GET /api/v1/events", { query: { limit: 20 }, signal })).data,
    }),
  mailServer: () =>
    queryOptions({
      queryKey: ["destinations", "mail-server"],
      queryFn: ({ signal }) => api("GET /api/v1/mail-server", { signal }),
    }),
};

/** A mutation that has refreshed every view of destinations by the time it resolves. */
export function useDestinationMutation<Result, Input = void>(
  mutationFn: (input: Input) => Promise<Result>,
): UseMutationResult<Result, Error, Input> {
  const client = useQueryClient();
  return useMutation({ mutationFn, onSuccess: () => client.invalidateQueries({ queryKey: ["destinations"] }) });
}
