"use client";

import { useEffect, type ReactNode } from "react";
import { Button } from "../button";
import { Callout } from "../callout";
import { loadOverlays, preloadOverlays, useOverlayState } from "./loader";

/** One of these comes before a click or a shortcut, mostly by longer than the code takes to arrive. */
const FIRST_INPUTS = ["pointermove", "pointerdown", "keydown", "focusin"];

/** Fetches the overlays' code when someone starts to use the page. It then holds the toasts, or says that it failed. */
export function OverlayHost(): ReactNode {
  const { overlays, failed } = useOverlayState();

  useEffect(() => {
    const listening = new AbortController();
    function preload(): void {
      listening.abort();
      preloadOverlays();
    }
    for (const type of FIRST_INPUTS) addEventListener(type, preload, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  if (overlays) return <overlays.Toasts />;
  if (!failed) return null;
  return (
    <Callout
      role="alert"
      tone="danger"
      title="Menus and messages could not be loaded"
      className="pointer-events-auto fixed inset-x-4 top-14 z-50 mx-auto max-w-lg shadow-overlay"
      action={
        <Button size="sm" onClick={loadOverlays}>
          Try again
        </Button>
      }
    >
      Check your connection. If Herald has been updated, reload the page.
    </Callout>
  );
}
