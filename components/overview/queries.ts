import { queryOptions } from "@tanstack/react-query";
import { api } from "@/lib/api/client";
import { MINUTE, SECOND } from "@/lib/shared/text/dates";

export const overviewQueries = {
  figures: () =>
    queryOptions({
      queryKey: ["domains", "overview"],
      // In the reader's zone, as the lists that the figures link to are.
      queryFn: ({ signal }) =>
        api("GET /api/v1/overview", { query: { timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone }, signal }),
      // Midnight, the end of a snooze and the progress of a rebuild change the figures with no signal.
      refetchInterval: ({ state }) => (state.data?.rebuild ? 3 * SECOND : MINUTE),
      // Coming back from a set-up step must tick it off.
      staleTime: 0,
    }),
};
