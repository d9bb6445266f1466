import type { ComponentProps, MouseEvent, ReactNode } from "react";
import { cn } from "./cn";
import { rowLinkId } from "./use-row-cursor";

interface ListRowProps extends ComponentProps<"li"> {
  /** Its panel is showing. */
  open?: boolean;
  selected?: boolean;
}

/** A row of a list that has a panel beside it. */
export function ListRow({ open, selected, className, ...props }: ListRowProps): ReactNode {
  return (
    <li
      className={cn(
        "group @container relative px-4",
        open || selected ? "bg-accent-soft" : "hover:bg-subtle",
        open && "shadow-[inset_2px_0_var(--color-accent-text)]",
        className,
      )}
      {...props}
    />
  );
}

interface RowLinkProps extends ComponentProps<"a"> {
  rowId: string;
  open?: boolean;
  /** Opens it beside the list. Left out, or with a modifier key, the link is followed. */
  onOpen?: () => void;
}

/** The link that covers a whole `ListRow`. */
export function RowLink({ rowId, open, onOpen, className, children, ...props }: RowLinkProps): ReactNode {
  function onClick(click: MouseEvent): void {
    if (!onOpen || click.ctrlKey || click.metaKey || click.shiftKey) return;
    click.preventDefault();
    onOpen();
  }
  return (
    <a
      id={rowLinkId(rowId)}
      onClick={onClick}
      aria-current={open || undefined}
      className={cn(
        "min-w-0 flex-1 wrap-anywhere outline-none after:absolute after:inset-0 after:-outline-offset-2 after:outline-accent-text focus-visible:after:outline-2",
        className,
      )}
      {...props}
    >
      {children}
    </a>
  );
}
