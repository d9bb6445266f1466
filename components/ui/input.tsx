"use client";

import { Check, ChevronDown, Minus } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";
import { useFieldControl } from "./field";

// 16 px text on phones, or Safari zooms in on focus.
const CONTROL =
  "w-full min-w-0 rounded-md border border-line-strong border-b-control bg-surface px-2.5 text-[1rem] text-fg placeholder:text-faint focus-visible:-outline-offset-1 disabled:bg-subtle disabled:text-muted aria-invalid:border-danger sm:text-sm";

export interface Option<Value extends string = string> {
  value: Value;
  label: string;
}

export function Input({ className, ...props }: ComponentProps<"input">): ReactNode {
  return <input {...useFieldControl()} className={cn(CONTROL, "h-8", className)} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<"textarea">): ReactNode {
  return <textarea {...useFieldControl()} rows={3} className={cn(CONTROL, "py-1.5", className)} {...props} />;
}

export function Select({
  options,
  className,
  children,
  ...props
}: ComponentProps<"select"> & { options?: readonly Option[] }): ReactNode {
  return (
    <span className={cn("relative block min-w-0", className)}>
      <select {...useFieldControl()} className={cn(CONTROL, "h-8 appearance-none truncate pr-7")} {...props}>
        {children}
        {options?.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <ChevronDown aria-hidden className="pointer-events-none absolute top-2.25 right-2 size-3.5 text-faint" />
    </span>
  );
}

interface ToggleProps {
  checked: boolean | "mixed";
  onCheckedChange?: (checked: boolean) => void;
}

export function Checkbox({
  checked,
  onCheckedChange,
  className,
  ...props
}: ToggleProps & Omit<ComponentProps<"input">, "checked" | "onChange">): ReactNode {
  const Mark = checked === "mixed" ? Minus : Check;
  return (
    <span className={cn("relative inline-flex size-4 shrink-0 align-middle", className)}>
      {/* Invisible, and larger than the box it drives, to make a 24 px target. */}
      <input
        {...useFieldControl()}
        type="checkbox"
        ref={(input) => {
          if (input) input.indeterminate = checked === "mixed";
        }}
        checked={checked === true}
        onChange={(event) => onCheckedChange?.(event.target.checked)}
        className="peer absolute -inset-1 z-1 size-6 cursor-pointer opacity-0 disabled:cursor-default"
        {...props}
      />
      <span
        className={cn(
          "grid size-4 place-items-center rounded-sm border text-white outline-offset-1 outline-accent-text peer-focus-visible:outline-2 peer-disabled:opacity-50",
          checked ? "border-accent bg-accent" : "border-control bg-surface",
        )}
      >
        {checked && <Mark aria-hidden className="size-3 stroke-3" />}
      </span>
    </span>
  );
}

export function Switch({
  checked,
  onCheckedChange,
  className,
  ...props
}: ToggleProps & Omit<ComponentProps<"button">, "onClick">): ReactNode {
  return (
    <button
      {...useFieldControl()}
      type="button"
      role="switch"
      // ARIA has no mixed state for a switch: partly on reads as off, and pressing it turns all on.
      aria-checked={checked === true}
      aria-description={checked === "mixed" ? "Partly on" : undefined}
      onClick={() => onCheckedChange?.(checked !== true)}
      className={cn("inline-flex h-6 shrink-0 items-center rounded-full align-middle disabled:opacity-50", className)}
      {...props}
    >
      <span
        className={cn(
          "flex h-4.5 w-8 items-center rounded-full border px-0.5 transition-colors",
          checked === true && "border-accent bg-accent",
          checked === "mixed" && "border-accent-text bg-accent-soft",
          checked === false && "border-control",
        )}
      >
        <span
          className={cn(
            "size-3 rounded-full transition-transform",
            checked === true && "translate-x-3.5 bg-white",
            checked === "mixed" && "h-1 translate-x-1.75 bg-accent-text",
            checked === false && "bg-control",
          )}
        />
      </span>
    </button>
  );
}
