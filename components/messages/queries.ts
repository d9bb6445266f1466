import { infiniteQueryOptions, keepPreviousData, queryOptions, skipToken } from "@tanstack/react-query";
import { api, type Query, type Reply } from "@/lib/api/client";
import { SECOND } from "@/lib/shared/text/dates";

export type Message = Reply<"GET /api/v1/messages">["data"][number];
export type MailboxReply = Reply<"GET /api/v1/connections/{id}/mailbox">;

export const messageQueries = {
  list: (query: Query<"GET /api/v1/messages">) =>
    infiniteQueryOptions({
      queryKey: ["messages", "list", query],
      queryFn: ({ pageParam, signal }) =>
        api("GET /api/v1/messages", { query: { ...query, cursor: pageParam }, signal }),
      initialPageParam: null as string | null,
      getNextPageParam: ({ nextCursor }) => nextCursor,
      placeholderData: keepPreviousData,
    }),
  one: (id: string) =>
    queryOptions({
      queryKey: ["messages", "one", id],
      queryFn: ({ signal }) => api("GET /api/v1/messages/{id}", { params: { id }, signal }),
    }),
  upload: (id?: string) =>
    queryOptions({
      queryKey: ["messages", "upload", id],
      queryFn: id ? ({ signal }) => api("GET /api/v1/uploads/{id}", { params: { id }, signal }) : skipToken,
      refetchInterval: ({ state }) => (state.data?.pending === 0 ? false : SECOND),
    }),
  mailbox: (id: string) =>
    queryOptions({
      queryKey: ["connections", "mailbox", id],
      queryFn: ({ signal }) => api("GET /api/v1/connections/{id}/mailbox", { params: { id }, signal }),
    }),
  connections: () =>
    queryOptions({
      queryKey: ["connections", "message-options"],
      queryFn: async ({ signal }) => {
        const { data } = await api("GET /api/v1/connections", { query: { limit: 500 }, signal });
        return data.map(({ id, name }) => ({ value: id, label: name }));
      },
    }),
};
