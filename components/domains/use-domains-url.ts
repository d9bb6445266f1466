import { parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";
import type { Filter } from "./queries";

/** The API's filters, as text: the server says what is wrong with one. */
const FILTER_NAMES = [
  "q",
  "status",
  "provider",
  "connectionId",
  "problem",
  "standing",
  "dueFrom",
  "dueTo",
  "dated",
  "autoRenew",
  "tag",
  "customer",
  "muted",
] as const;
export type FilterValues = Record<(typeof FILTER_NAMES)[number], string | null>;

const VIEWS = ["portfolio", "outside", "all"] as const;
export type View = (typeof VIEWS)[number];
const SORTS = ["name", "deadline", "lastEventAt"] as const;
export type Sort = (typeof SORTS)[number];

function forEachFilter<Value>(value: Value): Record<keyof FilterValues, Value> {
  return Object.fromEntries(FILTER_NAMES.map((name) => [name, value])) as Record<keyof FilterValues, Value>;
}

const PARAMETERS = {
  ...forEachFilter(parseAsString),
  view: parseAsStringLiteral(VIEWS).withDefault("portfolio"),
  sort: parseAsStringLiteral(SORTS).withDefault("name"),
  order: parseAsStringLiteral(["asc", "desc"]).withDefault("asc"),
};

export interface DomainsUrl {
  values: FilterValues;
  view: View;
  sort: Sort;
  order: "asc" | "desc";
  /** What to ask the API for, in a view. */
  filterIn: (view: View) => Filter;
  set: (changes: Partial<FilterValues> & { view?: View }) => void;
  sortBy: (sort: Sort) => void;
  /** Given only while a filter is set. */
  clear?: () => void;
}

export function useDomainsUrl(): DomainsUrl {
  const [{ view, sort, order, ...values }, setUrl] = useQueryStates(PARAMETERS);
  const given = Object.entries(values).filter(([, value]) => value?.trim());
  return {
    values,
    view,
    sort,
    order,
    filterIn: (which) => ({
      ...Object.fromEntries(given),
      ...(which !== "all" && { inPortfolio: which === "portfolio" }),
    }),
    set: (changes) => void setUrl(changes),
    sortBy(next) {
      const descending = next === sort ? order === "asc" : next === "lastEventAt";
      void setUrl({ sort: next, order: descending ? "desc" : "asc" });
    },
    clear: given.length > 0 ? () => void setUrl(forEachFilter(null)) : undefined,
  };
}

export function domainsHref(query: Partial<FilterValues> & { view?: View; sort?: Sort }): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return `/domains?${new URLSearchParams(given)}`;
}
