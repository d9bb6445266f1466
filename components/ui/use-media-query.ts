import { useCallback, useSyncExternalStore } from "react";

/** Undefined on the server and while hydrating. */
export function useMediaQuery(query: string): boolean | undefined {
  const subscribe = useCallback(
    (notify: () => void) => {
      const list = matchMedia(query);
      list.addEventListener("change", notify);
      return () => list.removeEventListener("change", notify);
    },
    [query],
  );
  return useSyncExternalStore(
    subscribe,
    () => matchMedia(query).matches,
    () => undefined,
  );
}
