"use client";

import * as Primitive from "radix-ui/popover";
import type { ReactNode } from "react";
import { cn } from "../cn";
import type { OpenProps } from "../dialog";

export interface PopoverProps extends OpenProps {
  trigger: ReactNode;
  label: string;
  className?: string;
  children: ReactNode;
}

export function PopoverPanel({ trigger, label, className, children, ...state }: PopoverProps): ReactNode {
  return (
    <Primitive.Root {...state}>
      <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content
          aria-label={label}
          align="start"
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
