"use client";

import { Check, type LucideIcon } from "lucide-react";
import Link from "next/link";
import * as Primitive from "radix-ui/dropdown-menu";
import { useRef, type FocusEvent, type ReactNode } from "react";
import { cn } from "../cn";

const ITEM =
  "flex min-h-8 cursor-pointer items-center gap-2 rounded-md px-2 outline-none select-none data-disabled:pointer-events-none data-disabled:opacity-50 data-highlighted:bg-hover focus-visible:ring-1 focus-visible:ring-control";

interface MenuPanelProps {
  trigger: ReactNode;
  align: "start" | "end";
  openedByKey: boolean;
  children: ReactNode;
}

/** It starts open, since `Menu` renders it only once its trigger has been pressed. */
export function MenuPanel({ trigger, align, openedByKey, children }: MenuPanelProps): ReactNode {
  const missedKey = useRef(openedByKey);

  // Radix starts on the first item if it heard a key, but it was not there for the key that first opened the menu.
  function onFocus({ currentTarget }: FocusEvent<HTMLElement>): void {
    if (!missedKey.current) return;
    missedKey.current = false;
    currentTarget.querySelector<HTMLElement>("[role^=menuitem]:not([data-disabled])")?.focus({ preventScroll: true });
  }

  return (
    <Primitive.Root modal={false} defaultOpen>
      <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          onFocus={onFocus}
          className="z-50 max-h-(--radix-popper-available-height) max-w-80 min-w-48 animate-fade overflow-y-auto rounded-lg border bg-raised p-1 shadow-overlay outline-none"
        >
          {children}
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

export interface MenuItemProps {
  icon?: LucideIcon;
  onSelect?: () => void;
  href?: string;
  /** `href` is a file to save rather than a page. */
  download?: boolean;
  /** Makes the item one of several choices. */
  checked?: boolean;
  danger?: boolean;
  disabled?: boolean;
  children: ReactNode;
}

export function MenuItem({
  icon: Icon,
  href,
  download,
  checked,
  danger,
  children,
  ...props
}: MenuItemProps): ReactNode {
  const Anchor = download ? "a" : Link;
  const content = (
    <>
      {Icon && <Icon aria-hidden className={cn(!danger && "text-muted")} />}
      <span className="min-w-0 flex-1 truncate">{children}</span>
      {checked && <Check aria-hidden className="text-accent-text" />}
    </>
  );
  return (
    <Primitive.Item
      asChild={href !== undefined}
      className={cn(ITEM, danger && "text-danger")}
      {...(checked !== undefined && { role: "menuitemradio", "aria-checked": checked })}
      {...props}
    >
      {href === undefined ? (
        content
      ) : (
        <Anchor href={href} download={download}>
          {content}
        </Anchor>
      )}
    </Primitive.Item>
  );
}

export function MenuLabel({ children }: { children: ReactNode }): ReactNode {
  return <Primitive.Label className="truncate px-2 py-1.5 text-xs text-faint">{children}</Primitive.Label>;
}

export function MenuSeparator(): ReactNode {
  return <Primitive.Separator className="-mx-1 my-1 h-px bg-line" />;
}
