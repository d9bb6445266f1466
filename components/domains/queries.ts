import { infiniteQueryOptions, keepPreviousData, queryOptions } from "@tanstack/react-query";
import { api, type Body, type Query } from "@/lib/api/client";
import type { ApiDomain } from "@/lib/core/domains/schemas";

/** A domain filter as requests carry it. */
export type Filter = NonNullable<Body<"POST /api/v1/domains/labels">["filter"]>;

const JUMP_LIMIT = 6;

export const domainQueries = {
  list: (query: Query<"GET /api/v1/domains">) =>
    infiniteQueryOptions({
      queryKey: ["domains", "list", query],
      queryFn: ({ pageParam, signal }) =>
        api("GET /api/v1/domains", { query: { ...query, cursor: pageParam }, signal }),
      initialPageParam: null as string | null,
      getNextPageParam: (page) => page.nextCursor,
      placeholderData: keepPreviousData,
    }),
  count: (query: Filter) =>
    queryOptions({
      queryKey: ["domains", "count", query],
      queryFn: async ({ signal }) => (await api("GET /api/v1/domains/count", { query, signal })).count,
      placeholderData: keepPreviousData,
    }),
  labels: (query: Query<"GET /api/v1/domains/labels"> = {}) =>
    queryOptions({
      queryKey: ["domains", "labels", query],
      queryFn: ({ signal }) => api("GET /api/v1/domains/labels", { query, signal }),
      placeholderData: keepPreviousData,
    }),
  one: (name: string) =>
    queryOptions({
      queryKey: ["domains", "one", name],
      queryFn: ({ signal }) => api("GET /api/v1/domains/{name}", { params: { name }, signal }),
    }),
  timeline: (name: string, category: Query<"GET /api/v1/domains/{name}/timeline">["category"]) =>
    infiniteQueryOptions({
      queryKey: ["domains", "timeline", name, category],
      queryFn: ({ pageParam: cursor, signal }) =>
        api("GET /api/v1/domains/{name}/timeline", { params: { name }, query: { category, cursor }, signal }),
      initialPageParam: null as string | null,
      getNextPageParam: (last) => last.nextCursor,
      placeholderData: keepPreviousData,
    }),
  /** A few domains and customers that `q` finds. An exact name comes first, and then the names that contain it. */
  matching: (q: string) =>
    queryOptions({
      queryKey: ["jump-to", q],
      queryFn: async ({ signal }) => {
        const queries = [{ name: q }, { q }];
        const [{ customers }, ...pages] = await Promise.all([
          api("GET /api/v1/domains/labels", { query: { q, limit: JUMP_LIMIT / 2 }, signal }),
          ...queries.map((query) => api("GET /api/v1/domains", { query, signal })),
        ]);
        const byName = new Map(pages.flatMap(({ data }) => data.map((domain) => [domain.name, domain])));
        const rank = ({ name, unicodeName }: ApiDomain): number =>
          name === pages[0]?.data[0]?.name ? 0 : unicodeName.includes(q.toLowerCase()) ? 1 : 2;
        return { customers, domains: [...byName.values()].sort((a, b) => rank(a) - rank(b)).slice(0, JUMP_LIMIT) };
      },
      placeholderData: keepPreviousData,
    }),
};
