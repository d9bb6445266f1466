"use client";

import * as Primitive from "radix-ui/popover";
import type { ReactNode } from "react";
import { cn } from "./cn";
import type { OpenProps } from "./dialog";

interface PopoverProps extends Partial<OpenProps> {
  trigger: ReactNode;
  label: string;
  align?: "start" | "center" | "end";
  className?: string;
  children: ReactNode;
}

export function Popover({ trigger, label, align = "start", className, children, ...state }: PopoverProps): ReactNode {
  return (
    <Primitive.Root {...state}>
      <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content
          aria-label={label}
          align={align}
          sideOffset={4}
          collisionPadding={8}
          className={cn(
            "z-50 max-h-(--radix-popper-available-height) w-72 max-w-[calc(100vw-1rem)] animate-fade overflow-y-auto rounded-lg border bg-raised p-3 shadow-overlay outline-none",
            className,
          )}
        >
          {children}
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
