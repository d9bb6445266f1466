"use client";

import { Ellipsis } from "lucide-react";
import * as Slot from "radix-ui/slot";
import { useState, type KeyboardEvent, type ReactNode } from "react";
import { IconButton } from "./button";
import { loadOverlays, useOverlays, useOverlayState } from "./overlays/loader";
import type { MenuItemProps } from "./overlays/menu-panel";

const OPENING_KEYS = ["Enter", " ", "ArrowDown"];

interface MenuProps {
  /** A button. Left out, it is a "…" button named by `label`. */
  trigger?: ReactNode;
  label?: string;
  align?: "start" | "end";
  children: ReactNode;
}

/** Only a button until it is first pressed. Radix takes over then, when replacing the button costs nobody the focus. */
export function Menu({ trigger, label = "More actions", align = "end", children }: MenuProps): ReactNode {
  const [openedBy, setOpenedBy] = useState<"key" | "click">();
  const { overlays } = useOverlayState();
  const button = trigger ?? <IconButton icon={Ellipsis} label={label} />;

  if (openedBy && overlays) {
    return (
      <overlays.MenuPanel trigger={button} align={align} openedByKey={openedBy === "key"}>
        {children}
      </overlays.MenuPanel>
    );
  }

  function open(by: "key" | "click"): void {
    setOpenedBy(by);
    loadOverlays();
  }

  // If the code is slow to come, the menu must not take the focus from someone who has moved on.
  const cancel = (): void => setOpenedBy(undefined);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Escape") cancel();
    if (!OPENING_KEYS.includes(event.key)) return;
    event.preventDefault();
    open("key");
  }

  return (
    <Slot.Root
      aria-haspopup="menu"
      aria-expanded={false}
      onClick={() => open("click")}
      onKeyDown={onKeyDown}
      onBlur={cancel}
    >
      {button}
    </Slot.Root>
  );
}

export function MenuItem(props: MenuItemProps): ReactNode {
  const overlays = useOverlays();
  return overlays && <overlays.MenuItem {...props} />;
}

export function MenuLabel(props: { children: ReactNode }): ReactNode {
  const overlays = useOverlays();
  return overlays && <overlays.MenuLabel {...props} />;
}

export function MenuSeparator(): ReactNode {
  const overlays = useOverlays();
  return overlays && <overlays.MenuSeparator />;
}
