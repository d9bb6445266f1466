import type { ReactNode } from "react";
import { cn } from "./cn";

export function Skeleton({ className }: { className?: string }): ReactNode {
  return <span aria-hidden className={cn("block h-3.5 animate-pulse rounded-sm bg-hover", className)} />;
}

const BAR_WIDTHS = ["w-2/5", "w-3/5", "w-1/3", "w-1/2"];

export function SkeletonRows({ rows = 6, className }: { rows?: number; className?: string }): ReactNode {
  return (
    <div role="status" aria-label="Loading" className={className}>
      {Array.from({ length: rows }, (_, row) => (
        <div key={row} className="flex h-10 items-center gap-3">
          <Skeleton className="size-4" />
          <Skeleton className={BAR_WIDTHS[row % BAR_WIDTHS.length]} />
          <Skeleton className="ml-auto w-12" />
        </div>
      ))}
    </div>
  );
}
