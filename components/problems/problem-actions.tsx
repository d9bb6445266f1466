"use client";

import { AlarmClock, CircleOff, type LucideIcon, Undo2, UserRound } from "lucide-react";
import type { ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button, type ButtonProps } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import type { Start, Verb } from "./use-problem-actions";

interface ProblemActionsProps extends Pick<ButtonProps, "size" | "variant"> {
  /** All in one state. */
  problems: ApiProblem[];
  start: Start;
}

export function ProblemActions({ problems, start, ...look }: ProblemActionsProps): ReactNode {
  const canAct = useCan("member");
  const state = problems[0]?.state;
  if (!canAct || state === "closed") return null;

  function button(verb: Verb, icon: LucideIcon, label: string): ReactNode {
    return (
      <Button
        {...look}
        className={cn(look.size === "sm" && "max-sm:[&>svg]:hidden")}
        icon={icon}
        onClick={() => start(verb, problems)}
      >
        {label}
      </Button>
    );
  }
  // Reopen takes the place of the button that was pressed, and so keeps the focus.
  const reopen = button("reopen", Undo2, "Reopen");
  return (
    <>
      {button("assign", UserRound, "Assign")}
      {state === "snoozed" ? reopen : button("snooze", AlarmClock, "Snooze")}
      {state === "dismissed" ? reopen : button("dismiss", CircleOff, "Dismiss")}
    </>
  );
}
