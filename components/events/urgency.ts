import type { ApiEvent } from "@/lib/core/events/schemas";

export type Judged = Pick<ApiEvent, "severity" | "summary"> & Partial<Pick<ApiEvent, "problems">>;

/**
 * Whether it was a warning or critical, and all its problems have been resolved since. A problem that the event itself
 * ended does not count: "the domain was deleted" also ends a problem, and is still bad news.
 */
export function isResolvedSince({ severity, summary, problems = [] }: Judged): boolean {
  const raised = problems.filter(({ resolution }) => resolution !== summary);
  return severity !== "info" && raised.length > 0 && raised.every(({ state }) => state === "closed");
}
