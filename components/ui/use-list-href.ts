import { usePathname, useSearchParams } from "next/navigation";
import { useEffect, useSyncExternalStore } from "react";

const storageKey = (path: string): string => `herald-list-${path}`;
const noSubscription = () => (): void => undefined;

export function rememberList(path: string, search: URLSearchParams): void {
  const filters = new URLSearchParams(search);
  for (const panel of ["event", "problem"]) filters.delete(panel);
  sessionStorage.setItem(storageKey(path), filters.toString());
}

/** Remembers, in this tab, the filters and order of the list that the page shows. */
export function useRememberList(): void {
  const path = usePathname();
  const search = useSearchParams();
  useEffect(() => rememberList(path, search), [path, search]);
}

/** The link back to the list at `path`, as it was last shown. */
export function useListHref(path: string): string {
  const filters = useSyncExternalStore(
    noSubscription,
    () => sessionStorage.getItem(storageKey(path)),
    () => null,
  );
  return filters ? `${path}?${filters}` : path;
}
