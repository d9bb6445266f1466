import { queryOptions } from "@tanstack/react-query";
import { api } from "@/lib/api/client";

export const calendarQueries = {
  reminders: () =>
    queryOptions({
      queryKey: ["domains", "reminders"],
      queryFn: ({ signal }) => api("GET /api/v1/reminders", { signal }),
    }),
  feed: () =>
    queryOptions({
      queryKey: ["domains", "calendar-feed"],
      queryFn: ({ signal }) => api("GET /api/v1/calendar", { signal }),
    }),
};
