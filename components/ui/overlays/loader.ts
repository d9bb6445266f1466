import { useEffect, useSyncExternalStore } from "react";
import type * as Bundle from "./bundle";

type Overlays = typeof Bundle;

interface LoadState {
  overlays?: Overlays;
  /** The code could not be fetched, and something is waiting for it. */
  failed: boolean;
}

const NOT_LOADED: LoadState = { failed: false };
let state = NOT_LOADED;
const listeners = new Set<() => void>();
const waiting: ((overlays: Overlays) => void)[] = [];

function setState(next: LoadState): void {
  state = next;
  for (const notify of listeners) notify();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

async function fetchOverlays(): Promise<void> {
  if (state.overlays) return;
  const overlays = await import("./bundle");
  setState({ overlays, failed: false });
  for (const action of waiting.splice(0)) action(overlays);
}

/** Fetches the code ahead of need. A failure is not shown, since the first use tries again. */
export function preloadOverlays(): void {
  fetchOverlays().catch(() => undefined);
}

/** Fetches the code for something that needs it now. `OverlayHost` shows a failure. */
export function loadOverlays(): void {
  if (state.failed) setState(NOT_LOADED);
  fetchOverlays().catch(() => setState({ ...state, failed: !state.overlays }));
}

/** Runs `action` now if the code is here, and otherwise once it is, however many tries that takes. */
export function withOverlays(action: (overlays: Overlays) => void): void {
  if (state.overlays) return action(state.overlays);
  waiting.push(action);
  loadOverlays();
}

export function useOverlayState(): LoadState {
  return useSyncExternalStore(
    subscribe,
    () => state,
    () => NOT_LOADED,
  );
}

/** The code, once it is `needed` and has arrived. */
export function useOverlays(needed: boolean = true): Overlays | undefined {
  const { overlays } = useOverlayState();
  useEffect(() => {
    if (needed) loadOverlays();
  }, [needed]);
  return needed ? overlays : undefined;
}
