"use client";

import * as Primitive from "radix-ui/tabs";
import type { ReactNode } from "react";
import { Count, type ChoiceProps } from "./choice";
import { cn } from "./cn";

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
