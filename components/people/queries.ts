import {
  infiniteQueryOptions,
  queryOptions,
  useInfiniteQuery,
  useMutation,
  useQueryClient,
  type UseMutationResult,
} from "@tanstack/react-query";
import { api } from "@/lib/api/client";

const paged = {
  initialPageParam: undefined as string | undefined,
  getNextPageParam: ({ nextCursor }: { nextCursor: string | null }) => nextCursor ?? undefined,
};

export const peopleQueries = {
  workspace: () =>
    queryOptions({
      queryKey: ["people", "workspace"],
      queryFn: ({ signal }) => api("GET /api/v1/workspace", { signal }),
    }),
  members: () =>
    infiniteQueryOptions({
      queryKey: ["people", "members"],
      queryFn: ({ pageParam: cursor, signal }) => api("GET /api/v1/members", { query: { cursor }, signal }),
      ...paged,
      select: ({ pages }) => pages.flatMap(({ data }) => data),
    }),
  invitations: () =>
    infiniteQueryOptions({
      queryKey: ["people", "invitations"],
      queryFn: ({ pageParam: cursor, signal }) => api("GET /api/v1/invitations", { query: { cursor }, signal }),
      ...paged,
      select: ({ pages }) => pages.flatMap(({ data }) => data),
    }),
  security: () =>
    queryOptions({
      queryKey: ["people", "security"],
      queryFn: ({ signal }) => api("GET /api/v1/me/security", { signal }),
    }),
  sessions: () =>
    queryOptions({
      queryKey: ["people", "sessions"],
      queryFn: async ({ signal }) => (await api("GET /api/v1/me/sessions", { signal })).data,
    }),
};

/** Whether the workspace is known to have just one owner, who then cannot leave or step down. */
export function useHasOneOwner(): boolean {
  const { data, hasNextPage } = useInfiniteQuery(peopleQueries.members());
  return !hasNextPage && data?.filter(({ role }) => role === "owner").length === 1;
}

/** A mutation that has refreshed every view of people by the time it resolves. */
export function usePeopleMutation<Result, Input = void>(
  mutationFn: (input: Input) => Promise<Result>,
): UseMutationResult<Result, Error, Input> {
  const client = useQueryClient();
  return useMutation({ mutationFn, onSuccess: () => client.invalidateQueries({ queryKey: ["people"] }) });
}
