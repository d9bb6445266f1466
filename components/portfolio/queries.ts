import { queryOptions } from "@tanstack/react-query";
import { api, type Query, type Reply } from "@/lib/api/client";

export type Choices = Query<"POST /api/v1/imports">;
export type Preview = Reply<"POST /api/v1/imports/preview">;
export type Import = Reply<"GET /api/v1/imports/{id}">;

export const importQueries = {
  latest: () => queryOptions({ queryKey: ["imports"], queryFn: () => api("GET /api/v1/imports") }),
};
