import type { ReactNode } from "react";
import { cn } from "./cn";

interface ProgressProps {
  label: string;
  /** Left out while the amount of work is unknown. */
  value?: number;
  max?: number;
  detail?: ReactNode;
  className?: string;
}

export function Progress({ label, value, max = 100, detail, className }: ProgressProps): ReactNode {
  const percent = value === undefined ? undefined : Math.min(100, max > 0 ? Math.round((value / max) * 100) : 100);
  return (
    <div className={cn("flex min-w-0 flex-col gap-1.5", className)}>
      <div className="flex justify-between gap-3 text-xs text-muted">
        <span className="truncate">{label}</span>
        <span className="shrink-0 tabular-nums">{detail ?? (percent !== undefined && `${percent}%`)}</span>
      </div>
      <div
        role="progressbar"
        aria-label={label}
        aria-valuenow={percent}
        className="h-1.5 overflow-hidden rounded-full bg-hover"
      >
        <div
          className={cn("h-full rounded-full bg-accent transition-[width]", percent === undefined && "animate-pulse")}
          style={{ width: `${percent ?? 100}%` }}
        />
      </div>
    </div>
  );
}
