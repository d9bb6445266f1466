import { queryOptions } from "@tanstack/react-query";
import { api } from "@/lib/api/client";
import { MINUTE } from "@/lib/shared/text/dates";

export const overviewQueries = {
  figures: () =>
    queryOptions({
      queryKey: ["domains", "overview"],
      // In the reader's zone, as the lists that the figures link to are.
      queryFn: ({ signal }) =>
        api("GET /api/v1/overview", { query: { timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone }, signal }),
      // Midnight and the end of a snooze change the figures with no signal.
      refetchInterval: MINUTE,
      // Coming back from a set-up step must tick it off.
      staleTime: 0,
    }),
};
