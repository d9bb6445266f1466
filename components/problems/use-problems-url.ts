import { type inferParserType, parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";
import { PROBLEM_KINDS, PROBLEM_SEVERITIES, PROBLEM_STATES, type ProblemState } from "@/lib/shared/model/problems";

/** The API's filters, under the API's names. */
const FILTERS = {
  q: parseAsString,
  severity: parseAsStringLiteral(PROBLEM_SEVERITIES),
  kind: parseAsStringLiteral(PROBLEM_KINDS),
  connectionId: parseAsString,
  domain: parseAsString,
  customer: parseAsString,
  tag: parseAsString,
  assigneeId: parseAsString,
};
const PARAMETERS = {
  ...FILTERS,
  state: parseAsStringLiteral(PROBLEM_STATES).withDefault("open"),
  problem: parseAsString,
};
const NO_FILTERS = Object.fromEntries(Object.keys(FILTERS).map((name) => [name, null]));

type Filter = inferParserType<typeof FILTERS>;
export type View = ProblemState | "mine";

export interface ProblemsUrl {
  state: ProblemState;
  /** "Mine" is the open problems with `assigneeId=me`. */
  view: View;
  filter: Filter;
  /** Whether anything narrows the view. */
  filtered: boolean;
  problemId: string | null;
  setView: (view: View) => void;
  setFilters: (changes: Partial<Filter>) => void;
  clearFilters: () => void;
  setProblem: (id: string | null) => void;
}

export function useProblemsUrl(): ProblemsUrl {
  const [{ state, problem, ...filter }, setUrl] = useQueryStates(PARAMETERS);
  const mine = state === "open" && filter.assigneeId === "me";
  const otherAssignee = mine ? null : filter.assigneeId;
  return {
    state,
    view: mine ? "mine" : state,
    filter,
    filtered: Object.values({ ...filter, assigneeId: otherAssignee }).some(Boolean),
    problemId: problem || null,
    setView: (view) =>
      void setUrl(view === "mine" ? { state: "open", assigneeId: "me" } : { state: view, assigneeId: otherAssignee }),
    setFilters: (changes) => void setUrl(changes),
    clearFilters: () => void setUrl({ ...NO_FILTERS, assigneeId: mine ? "me" : null }),
    // Opening the panel is a step in history, so that Back on a phone returns to the list.
    setProblem: (id) => void setUrl({ problem: id }, { history: id && !problem ? "push" : "replace" }),
  };
}
