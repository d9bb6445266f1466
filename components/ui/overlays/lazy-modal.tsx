"use client";

import type { ComponentProps, ReactNode } from "react";
import type { Modal } from "../dialog";
import { useOverlays } from "./loader";

/** A `Modal` for the frame of a page, whose first load should not include it. */
export function LazyModal(props: ComponentProps<typeof Modal>): ReactNode {
  const overlays = useOverlays(props.open);
  return overlays && <overlays.Modal {...props} />;
}
