import { useQueryClient } from "@tanstack/react-query";
import { unicodeName } from "@/components/ui/domain-name";
import { toastDone, toastUndo } from "@/components/ui/toast";
import { api, type Reply } from "@/lib/api/client";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { plural } from "@/lib/shared/text/strings";

type Extras = { note?: string; acknowledge?: boolean };
export type Handling = { state: "open" } | (Extras & ({ state: "snoozed"; until: string } | { state: "dismissed" }));

const VERBS = { open: "Reopened", snoozed: "Snoozed", dismissed: "Dismissed" };

function idsOf(problems: readonly ApiProblem[]): string[] {
  return problems.map(({ id }) => id);
}

export function describeProblems(problems: readonly ApiProblem[]): string {
  const [only] = problems;
  if (!only || problems.length > 1) return plural(problems.length, "problem");
  return `“${only.title}” on ${unicodeName(only.domain)}`;
}

function send(ids: string[], handling: Handling): Promise<Reply<"POST /api/v1/problems/dismiss">> {
  if (handling.state === "open") return api("POST /api/v1/problems/reopen", { body: { ids } });
  const body = { ids, note: handling.note, acknowledge: handling.acknowledge };
  if (handling.state === "dismissed") return api("POST /api/v1/problems/dismiss", { body });
  return api("POST /api/v1/problems/snooze", { body: { ...body, until: handling.until } });
}

function currentHandling({ state, snoozedUntil, note }: ApiProblem): Handling {
  if (state === "snoozed" && snoozedUntil) return { state, until: snoozedUntil, note: note ?? undefined };
  return state === "dismissed" ? { state, note: note ?? undefined } : { state: "open" };
}

/** Puts back what `read` gives for each problem, with one request for those that were alike. */
async function restore<Value>(
  problems: readonly ApiProblem[],
  read: (problem: ApiProblem) => Value,
  write: (ids: string[], value: Value) => Promise<unknown>,
): Promise<void> {
  const alike = new Map<string, string[]>();
  for (const problem of problems) {
    const key = JSON.stringify(read(problem));
    alike.set(key, [...(alike.get(key) ?? []), problem.id]);
  }
  for (const [key, ids] of alike) await write(ids, JSON.parse(key) as Value);
}

function sendAssignment(ids: string[], assigneeId: string | null, note?: string): Promise<{ count: number }> {
  return api("POST /api/v1/problems/assign", { body: { ids, assigneeId, note } });
}

function sayUnchanged(reason: string, note: string | undefined): void {
  toastDone(reason, note?.trim() ? "Your note was kept as a comment." : undefined);
}

interface Changes {
  handle: (problems: readonly ApiProblem[], handling: Handling) => Promise<void>;
  assign: (
    problems: readonly ApiProblem[],
    to: { id: string; name: string } | undefined,
    note?: string,
  ) => Promise<void>;
  comment: (problem: ApiProblem, text: string) => Promise<void>;
}

/** What people do to problems, with Undo. Each resolves once the page shows its result. */
export function useHandling(): Changes {
  const client = useQueryClient();
  async function refresh(): Promise<void> {
    void client.invalidateQueries({ queryKey: ["events"] });
    await client.invalidateQueries({ queryKey: ["domains"] });
  }
  return {
    async handle(problems, handling) {
      const { count, acknowledged, acknowledgedAt } = await send(idsOf(problems), handling);
      await refresh();
      if (count === 0) return sayUnchanged("Resolved in the meantime", "note" in handling ? handling.note : undefined);
      toastUndo(`${VERBS[handling.state]} ${describeProblems(problems)}`, async () => {
        await restore(problems, currentHandling, send);
        if (acknowledged) await api("POST /api/v1/events/unack", { body: { filter: {}, acknowledgedAt } });
        await refresh();
      });
    },
    async assign(problems, to, note) {
      const { count } = await sendAssignment(idsOf(problems), to?.id ?? null, note);
      await refresh();
      if (count === 0) return sayUnchanged("The assignee did not change", note);
      const what = describeProblems(problems);
      toastUndo(to ? `Assigned ${what} to ${to.name}` : `Unassigned ${what}`, () =>
        restore(problems, ({ assigneeId }) => assigneeId, sendAssignment).finally(refresh),
      );
    },
    async comment({ id }, text) {
      await api("POST /api/v1/problems/{id}/comments", { params: { id }, body: { text } });
      await refresh();
    },
  };
}
