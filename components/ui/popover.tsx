"use client";

import * as Slot from "radix-ui/slot";
import { lazy, Suspense, useState, type ReactNode } from "react";
import type { PopoverProps } from "./popover-panel";

const PopoverPanel = lazy(() => import("./popover-panel"));

/** Its code is fetched when it is first opened, which keeps it out of the inbox's first load. */
export function Popover(props: PopoverProps): ReactNode {
  const [used, setUsed] = useState(false);
  if (props.open && !used) setUsed(true);
  const closed = (
    <Slot.Root aria-haspopup="dialog" aria-expanded={false} onClick={() => props.onOpenChange(true)}>
      {props.trigger}
    </Slot.Root>
  );
  return <Suspense fallback={closed}>{used ? <PopoverPanel {...props} /> : closed}</Suspense>;
}
