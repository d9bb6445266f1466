import type { ReactNode } from "react";
import { cn } from "@/components/ui/cn";

export function Method({ method, className }: { method: string; className?: string }): ReactNode {
  const colour = method === "GET" ? "text-success" : "text-accent-text";
  return <span className={cn("shrink-0 font-mono text-xs font-semibold", colour, className)}>{method}</span>;
}

/** Text in which backticks mark code. */
export function Prose({ text, className }: { text?: string; className?: string }): ReactNode {
  if (!text) return null;
  return (
    <p className={cn("text-muted", className)}>
      {text.split("`").map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          <code key={index} className="rounded-sm bg-hover px-1 py-px text-xs wrap-anywhere text-fg">
            {part}
          </code>
        ),
      )}
    </p>
  );
}
