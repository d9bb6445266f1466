import type { ReactNode } from "react";
import { cn } from "./cn";

interface Item {
  label: string;
  value: ReactNode;
}

/** Items that are false, or have no value, are left out. */
export function DescriptionList({
  items,
  className,
}: {
  items: readonly (Item | false | null | undefined)[];
  className?: string;
}): ReactNode {
  return (
    <dl className={cn("flex flex-col gap-2", className)}>
      {items.map(
        (item, index) =>
          item &&
          (item.value || item.value === 0) && (
            <div key={index} className="flex gap-3">
              <dt className="w-28 shrink-0 wrap-anywhere text-muted sm:w-34">{item.label}</dt>
              <dd className="min-w-0 flex-1 wrap-anywhere">{item.value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
