import { parseAsString, useQueryStates } from "nuqs";
import type { Filter } from "@/components/events/queries";
import { dayBoundary } from "@/components/ui/time-format";

/** The API's filters, under the API's names. They stay text, so that the server can say what is wrong with one. */
const FILTERS = {
  q: parseAsString,
  severity: parseAsString,
  provider: parseAsString,
  connectionId: parseAsString,
  category: parseAsString,
  outcome: parseAsString,
  source: parseAsString,
  acknowledged: parseAsString,
  domain: parseAsString,
  customer: parseAsString,
  tag: parseAsString,
  type: parseAsString,
  from: parseAsString,
  to: parseAsString,
  inbox: parseAsString,
};
const PARAMETERS = { ...FILTERS, view: parseAsString, event: parseAsString };

export type FilterName = keyof typeof FILTERS;
export type FilterValues = Record<FilterName, string | null>;
export type View = "inbox" | "all";

const NO_FILTERS = Object.fromEntries(Object.keys(FILTERS).map((name) => [name, null])) as FilterValues;

export interface InboxUrl {
  view: View;
  values: FilterValues;
  /** What to ask the API for. */
  filter: Filter;
  /** Whether anything narrows the view. */
  filtered: boolean;
  eventId: string | null;
  setView: (view: View) => void;
  setFilters: (values: Partial<FilterValues>) => void;
  clearFilters: () => void;
  setEvent: (id: string | null) => void;
}

function anySet(values: FilterValues): boolean {
  return Object.values(values).some((value) => value?.trim());
}

/** A bare address is the inbox. One with filters lists exactly what the API does for them, so any page can link to it. */
export function useInboxUrl(): InboxUrl {
  const [{ view: chosenView, event, ...given }, setUrl] = useQueryStates(PARAMETERS);
  const view = given.inbox === "true" || (chosenView !== "all" && !anySet(given)) ? "inbox" : "all";
  const values = view === "inbox" ? { ...given, inbox: null } : given;
  const request = {
    ...values,
    from: dayBoundary(values.from, "start"),
    to: dayBoundary(values.to, "end"),
    inbox: view === "inbox" ? "true" : values.inbox,
  };

  function write(nextView: View, next: FilterValues): void {
    if (nextView === "all") return void setUrl({ ...next, view: anySet(next) ? null : "all" });
    void setUrl({ ...next, inbox: anySet({ ...next, inbox: null }) ? "true" : null, view: null });
  }

  return {
    view,
    values,
    filter: Object.fromEntries(Object.entries(request).filter(([, value]) => value?.trim())),
    filtered: anySet(values),
    eventId: event || null,
    setView: (next) => write(next, values),
    setFilters: (changes) => write(view, { ...values, ...changes }),
    clearFilters: () => write(view, NO_FILTERS),
    // Opening the panel is a step in history, so that Back on a phone returns to the list.
    setEvent: (id) => void setUrl({ event: id }, { history: id && !event ? "push" : "replace" }),
  };
}
