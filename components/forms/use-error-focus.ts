import { useEffect, useRef, type RefObject } from "react";

/** A ref for a form, whose first wrong field takes the focus once `error` is shown. */
export function useErrorFocus(error: Error | null): RefObject<HTMLFormElement | null> {
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (error) form.current?.querySelector<HTMLElement>("[aria-invalid]")?.focus();
  }, [error]);
  return form;
}
