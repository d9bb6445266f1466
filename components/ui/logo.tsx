import type { ReactNode } from "react";
import { cn } from "./cn";

export function Logo({ className }: { className?: string }): ReactNode {
  return (
    <svg viewBox="0 0 32 32" aria-hidden className={cn("size-6 shrink-0", className)}>
      <rect width="32" height="32" rx="8" className="fill-accent" />
      <path d="M9 7h14v18l-7-4.5L9 25z" className="fill-white" />
      <circle cx="16" cy="13.5" r="2.5" className="fill-accent" />
    </svg>
  );
}
