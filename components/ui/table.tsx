import { ArrowDown, ArrowUp, ChevronsUpDown } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";

// Measured on the table's own box, so that columns also give way to a detail panel.
const HIDE_BELOW = { sm: "@max-lg:hidden", md: "@max-2xl:hidden", lg: "@max-4xl:hidden" };

interface CellProps {
  hideBelow?: keyof typeof HIDE_BELOW;
  align?: "right" | "center";
}

function cell({ hideBelow, align }: CellProps): string {
  return cn(
    "px-2.5 first:pl-4 last:pr-4",
    hideBelow && HIDE_BELOW[hideBelow],
    align === "right" && "text-right tabular-nums",
    align === "center" && "text-center",
  );
}

export function Table({ label, className, ...props }: ComponentProps<"table"> & { label: string }): ReactNode {
  return (
    <div
      role="group"
      aria-label={label}
      tabIndex={0}
      className={cn("@container relative overflow-x-auto rounded-lg border", className)}
    >
      <table aria-label={label} className="w-full text-left" {...props} />
    </div>
  );
}

/** Its children are the `Th` cells. */
export function THead({ children }: { children: ReactNode }): ReactNode {
  return (
    <thead className="border-b bg-subtle">
      <tr>{children}</tr>
    </thead>
  );
}

export function TBody({ className, ...props }: ComponentProps<"tbody">): ReactNode {
  return <tbody className={cn("divide-y", className)} {...props} />;
}

export function Tr({ selected, className, ...props }: ComponentProps<"tr"> & { selected?: boolean }): ReactNode {
  return (
    <tr
      className={cn(selected ? "bg-accent-soft" : "hover:bg-subtle", props.onClick && "cursor-pointer", className)}
      {...props}
    />
  );
}

export function Th({
  hideBelow,
  align,
  sort,
  onSort,
  className,
  children,
  ...props
}: Omit<ComponentProps<"th">, "align"> & CellProps & { sort?: "asc" | "desc"; onSort?: () => void }): ReactNode {
  const Arrow = sort ? { asc: ArrowUp, desc: ArrowDown }[sort] : ChevronsUpDown;
  return (
    <th
      scope="col"
      aria-sort={sort && (sort === "asc" ? "ascending" : "descending")}
      className={cn(cell({ hideBelow, align }), "h-9 text-xs font-medium whitespace-nowrap text-muted", className)}
      {...props}
    >
      {onSort ? (
        <button
          type="button"
          onClick={onSort}
          className={cn("inline-flex h-6 items-center gap-1 rounded-sm hover:text-fg", sort && "text-fg")}
        >
          {children}
          <Arrow aria-hidden className="size-3" />
        </button>
      ) : (
        children
      )}
    </th>
  );
}

export function Td({
  hideBelow,
  align,
  grow,
  className,
  ...props
}: Omit<ComponentProps<"td">, "align"> & CellProps & { grow?: boolean }): ReactNode {
  return (
    <td
      className={cn(
        cell({ hideBelow, align }),
        "h-10 py-1.5 whitespace-nowrap",
        grow && "w-full max-w-0 truncate",
        className,
      )}
      {...props}
    />
  );
}
