import { X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "./button";

/** Floats at the foot of a list, after which it is placed, while rows are selected. */
export function SelectionBar({
  label,
  onClear,
  children,
}: {
  label: ReactNode;
  onClear: () => void;
  children: ReactNode;
}): ReactNode {
  return (
    <div
      role="group"
      aria-label="Selection"
      className="sticky bottom-4 z-20 mx-auto flex w-fit max-w-[calc(100%-1rem)] animate-rise flex-wrap items-center justify-center gap-1.5 rounded-xl border border-line-strong bg-raised p-1.5 pl-3.5 shadow-overlay"
    >
      <span role="status" className="mr-1.5 font-medium tabular-nums">
        {label}
      </span>
      {children}
      <IconButton icon={X} label="Clear selection" size="sm" onClick={onClear} />
    </div>
  );
}
