"use client";

import { useId, type ReactNode } from "react";
import { Count, type ChoiceProps } from "./choice";
import { cn } from "./cn";

export function Segmented<Value extends string>({
  label,
  value,
  onValueChange,
  options,
  className,
}: ChoiceProps<Value>): ReactNode {
  const name = useId();
  return (
    <div
      role="radiogroup"
      aria-label={label}
      className={cn("inline-flex w-fit max-w-full shrink-0 overflow-x-auto rounded-lg bg-hover p-0.5", className)}
    >
      {options.map((option) => (
        <label
          key={option.value}
          className="relative flex h-7 shrink-0 items-center gap-1.5 rounded-md border border-transparent px-2.5 font-medium text-muted outline-accent-text hover:text-fg has-checked:border-line-strong has-checked:bg-surface has-checked:text-fg has-checked:shadow-control has-focus-visible:outline-2"
        >
          <input
            type="radio"
            name={name}
            checked={option.value === value}
            onChange={() => onValueChange(option.value)}
            className="absolute inset-0 size-full cursor-pointer opacity-0"
          />
          {option.label} <Count value={option.count} />
        </label>
      ))}
    </div>
  );
}
