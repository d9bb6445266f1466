import { useEffect, useEffectEvent } from "react";

const TYPING = "input:not([type=checkbox], [type=radio]), textarea, select, [contenteditable]";
const OVERLAY = "[role=dialog]:not([data-hotkeys]), [role=menu]";
const OFF_KEY = "herald-single-key-shortcuts-off";

/** Speech input can press letters by accident, so single-key shortcuts can be turned off (WCAG 2.1.4). */
export function singleKeysEnabled(): boolean {
  return localStorage.getItem(OFF_KEY) !== "true";
}

export function setSingleKeysEnabled(enabled: boolean): void {
  localStorage.setItem(OFF_KEY, String(!enabled));
}

/** Keys are `KeyboardEvent.key` values, or "mod+k" for Ctrl or Command. Plain keys are ignored while typing or in a dialog. */
export function useHotkeys(keys: Record<string, (() => void) | undefined>, enabled: boolean = true): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.defaultPrevented || event.isComposing || event.altKey) return;
    const modified = event.ctrlKey || event.metaKey;
    const action = keys[modified ? `mod+${event.key.toLowerCase()}` : event.key];
    if (!action) return;
    if (!modified) {
      if (event.target instanceof Element && event.target.closest(`${TYPING}, ${OVERLAY}`)) return;
      if (event.key.length === 1 && !singleKeysEnabled()) return;
    }
    event.preventDefault();
    action();
  });

  useEffect(() => {
    if (!enabled) return;
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    window.addEventListener("keydown", listener);
    return () => window.removeEventListener("keydown", listener);
  }, [enabled]);
}
