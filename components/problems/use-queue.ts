import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { useHotkeys } from "@/components/ui/use-hotkeys";
import { type PagedList, type RowCursor, useRowCursor } from "@/components/ui/use-row-cursor";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { type Start, useProblemActions } from "./use-problem-actions";
import type { ProblemsUrl } from "./use-problems-url";

export interface Queue extends RowCursor {
  start: Start;
  dialog: ReactNode;
}

/** Working through the list by keyboard. `shown` is the problem in the panel, which need not be among those listed. */
export function useQueue(
  listed: ApiProblem[],
  shown: ApiProblem | undefined,
  list: PagedList,
  url: ProblemsUrl,
): Queue {
  const canAct = useCan("member");
  const ids = listed.map(({ id }) => id);
  const cursor = useRowCursor(ids, list, url.problemId, url.setProblem);
  const { current, following, selection, targets } = cursor;
  const [finished, setFinished] = useState(0);
  const actions = useProblemActions(() => setFinished((count) => count + 1));

  // Only one's own action moves the cursor. A problem that a colleague handles stays in the panel, and says so.
  const carryOnAt = useRef<string[]>([]);
  const start: Start = (verb, problems) => {
    const elsewhere = url.problemId && !ids.includes(url.problemId);
    carryOnAt.current = elsewhere ? [] : [current ?? "", ...following];
    actions.start(verb, problems);
  };
  const carryOn = useEffectEvent(() => {
    selection.clear();
    if (carryOnAt.current.length === 0) return;
    const next = carryOnAt.current.find((id) => ids.includes(id));
    if (next) return cursor.goTo(next);
    url.setProblem(null);
    document.getElementById("main")?.focus();
  });
  // A dialog keeps the focus for as long as it is open.
  const carriedOn = useRef(0);
  const inDialog = actions.dialog !== null;
  useEffect(() => {
    if (inDialog || finished === carriedOn.current) return;
    carriedOn.current = finished;
    carryOn();
  }, [finished, inDialog]);

  const known = shown && !ids.includes(shown.id) ? [...listed, shown] : listed;
  const chosen = known.filter(({ id }) => targets.includes(id));
  useHotkeys(
    { ...actions.keysFor(chosen, start), x: () => current && selection.toggle(current) },
    canAct && chosen.length > 0,
  );

  return { ...cursor, start, dialog: actions.dialog };
}
