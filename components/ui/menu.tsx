"use client";

import { Check, Ellipsis, type LucideIcon } from "lucide-react";
import Link from "next/link";
import * as Primitive from "radix-ui/dropdown-menu";
import type { ReactNode } from "react";
import { IconButton } from "./button";
import { cn } from "./cn";

const ITEM =
  "flex min-h-8 cursor-pointer items-center gap-2 rounded-md px-2 outline-none select-none data-disabled:pointer-events-none data-disabled:opacity-50 data-highlighted:bg-hover focus-visible:ring-1 focus-visible:ring-control";

interface MenuProps {
  /** A button. Left out, it is a "…" button named by `label`. */
  trigger?: ReactNode;
  label?: string;
  align?: "start" | "end";
  children: ReactNode;
}

export function Menu({ trigger, label = "More actions", align = "end", children }: MenuProps): ReactNode {
  return (
    <Primitive.Root modal={false}>
      <Primitive.Trigger asChild>{trigger ?? <IconButton icon={Ellipsis} label={label} />}</Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          className="z-50 max-h-(--radix-popper-available-height) max-w-80 min-w-48 animate-fade overflow-y-auto rounded-lg border bg-raised p-1 shadow-overlay outline-none"
        >
          {children}
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

interface MenuItemProps {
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
