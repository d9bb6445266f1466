import { useQueryClient } from "@tanstack/react-query";
import { toastUndo } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { plural } from "@/lib/shared/text/strings";

export type Handling =
  { state: "open" } | { state: "snoozed"; until: string; note?: string } | { state: "dismissed"; note?: string };

const VERBS = { open: "Reopened", snoozed: "Snoozed", dismissed: "Dismissed" };

function send(ids: string[], handling: Handling): Promise<{ count: number }> {
  if (handling.state === "open") return api("POST /api/v1/problems/reopen", { body: { ids } });
  const body = { ids, note: handling.note };
  if (handling.state === "dismissed") return api("POST /api/v1/problems/dismiss", { body });
  return api("POST /api/v1/problems/snooze", { body: { ...body, until: handling.until } });
}

function currentHandling({ state, snoozedUntil, note }: ApiProblem): Handling {
  if (state === "snoozed" && snoozedUntil) return { state, until: snoozedUntil, note: note ?? undefined };
  return state === "dismissed" ? { state, note: note ?? undefined } : { state: "open" };
}

/** Puts each problem back as it was, with one request for those that were alike. */
async function restore(problems: readonly ApiProblem[]): Promise<void> {
  const alike = new Map<string, string[]>();
  for (const problem of problems) {
    const key = JSON.stringify(currentHandling(problem));
    alike.set(key, [...(alike.get(key) ?? []), problem.id]);
  }
  for (const [key, ids] of alike) await send(ids, JSON.parse(key) as Handling);
}

/** Snoozes, dismisses or reopens problems, and offers Undo. */
export function useHandling(): (problems: readonly ApiProblem[], handling: Handling) => Promise<void> {
  const client = useQueryClient();
  const refresh = (): Promise<void> => client.invalidateQueries({ queryKey: ["domains"] });
  return async (problems, handling) => {
    const { count } = await send(
      problems.map(({ id }) => id),
      handling,
    );
    void refresh();
    if (count === 0) throw new Error("This was resolved in the meantime.");
    const what = problems.length === 1 ? `“${problems[0]?.title}”` : plural(count, "problem");
    toastUndo(`${VERBS[handling.state]} ${what}`, () => restore(problems).finally(refresh));
  };
}
