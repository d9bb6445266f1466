"use client";

import * as Slot from "radix-ui/slot";
import { useState, type ReactNode } from "react";
import { useOverlays } from "./overlays/loader";
import type { PopoverProps } from "./overlays/popover-panel";

/** Only its trigger until it is first opened. */
export function Popover(props: PopoverProps): ReactNode {
  const [used, setUsed] = useState(false);
  const overlays = useOverlays(props.open || used);
  if (overlays && !used) setUsed(true);
  if (overlays) return <overlays.PopoverPanel {...props} />;
  return (
    <Slot.Root
      aria-haspopup="dialog"
      aria-expanded={false}
      onClick={() => props.onOpenChange(true)}
      onBlur={() => props.onOpenChange(false)}
    >
      {props.trigger}
    </Slot.Root>
  );
}
