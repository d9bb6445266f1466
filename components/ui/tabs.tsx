"use client";

import * as Primitive from "radix-ui/tabs";
import { useId, type ReactNode } from "react";
import { cn } from "./cn";
import type { Option } from "./input";

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  onValueChange: (value: Value) => void;
  options: readonly (Option<Value> & { count?: number | string })[];
  className?: string;
}

function Count({ value }: { value?: number | string }): ReactNode {
  return value !== undefined && <span className="text-xs text-faint tabular-nums">{value.toLocaleString("en")}</span>;
}

/** `children` is the chosen tab's panel. */
export function Tabs<Value extends string>({
  label,
  value,
  onValueChange,
  options,
  className,
  children,
}: ChoiceProps<Value> & { children: ReactNode }): ReactNode {
  return (
    <Primitive.Root
      value={value}
      onValueChange={(next) => onValueChange(next as Value)}
      className={cn("min-w-0", className)}
    >
      <Primitive.List aria-label={label} className="flex gap-5 overflow-x-auto shadow-[inset_0_-1px_var(--color-line)]">
        {options.map((option) => (
          <Primitive.Trigger
            key={option.value}
            value={option.value}
            className="flex h-9 shrink-0 items-center gap-1.5 border-b-2 border-transparent font-medium text-muted -outline-offset-2 hover:text-fg aria-selected:border-accent-text aria-selected:text-fg"
          >
            {option.label} <Count value={option.count} />
          </Primitive.Trigger>
        ))}
      </Primitive.List>
      <Primitive.Content value={value} className="pt-4">
        {children}
      </Primitive.Content>
    </Primitive.Root>
  );
}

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
