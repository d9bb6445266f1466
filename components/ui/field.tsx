"use client";

import { CircleAlert } from "lucide-react";
import { createContext, useContext, useId, type ReactNode } from "react";
import { messageOf } from "@/lib/shared/text/strings";
import { Callout } from "./callout";
import { cn } from "./cn";

interface ControlProps {
  id?: string;
  "aria-describedby"?: string;
  "aria-invalid"?: true;
}

const FieldContext = createContext<ControlProps>({});

/** What ties a control to the label, help and error of the `Field` around it. */
export function useFieldControl(): ControlProps {
  return useContext(FieldContext);
}

interface FieldProps {
  label: ReactNode;
  help?: ReactNode;
  error?: string;
  optional?: boolean;
  /** Puts the control before its label, for a checkbox or a switch. */
  inline?: boolean;
  className?: string;
  children: ReactNode;
}

export function Field({ label, help, error, optional, inline, className, children }: FieldProps): ReactNode {
  const id = useId();
  const notes = [error && `${id}-error`, help && `${id}-help`].filter(Boolean).join(" ");
  const control = (
    <FieldContext value={{ id, "aria-describedby": notes || undefined, "aria-invalid": error ? true : undefined }}>
      {children}
    </FieldContext>
  );
  return (
    <div className={cn("flex min-w-0 items-start gap-2.5", className)}>
      {inline && <div className="flex h-5 items-center">{control}</div>}
      <div className={cn("flex min-w-0 flex-1 flex-col", inline ? "gap-0.5" : "gap-1.5")}>
        <div className="flex items-baseline justify-between gap-2">
          <label htmlFor={id} className="font-medium">
            {label}
          </label>
          {optional && <span className="text-xs text-faint">Optional</span>}
        </div>
        {!inline && control}
        {error && (
          <p id={`${id}-error`} role="alert" className="flex gap-1 text-xs text-danger">
            <CircleAlert aria-hidden className="mt-px size-3.5" />
            {error}
          </p>
        )}
        {help && (
          <p id={`${id}-help`} className="text-xs leading-4.5 text-muted">
            {help}
          </p>
        )}
      </div>
    </div>
  );
}

export function FormError({ error, className }: { error: unknown; className?: string }): ReactNode {
  if (!error) return null;
  return (
    <Callout tone="danger" role="alert" className={className}>
      {messageOf(error)}
    </Callout>
  );
}
