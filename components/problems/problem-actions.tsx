"use client";

import { useMutation } from "@tanstack/react-query";
import { AlarmClock, CircleOff, Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { Button, type ButtonProps } from "@/components/ui/button";
import { toastError } from "@/components/ui/toast";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import type { HandlingRequest } from "./handling-dialog";
import { useHandling } from "./use-handling";

interface ProblemActionsProps {
  /** All in one state. */
  problems: ApiProblem[];
  onRequest: (request: HandlingRequest) => void;
  /** Called when any of the buttons is pressed. */
  onStart?: () => void;
  variant?: ButtonProps["variant"];
}

export function ProblemActions({ problems, onRequest, onStart, variant }: ProblemActionsProps): ReactNode {
  const handle = useHandling();
  const reopen = useMutation({
    mutationFn: () => handle(problems, { state: "open" }),
    onError: (error) => toastError(error, "Could not reopen"),
  });
  const state = problems[0]?.state;
  const look = { size: "sm", variant, onClickCapture: onStart } as const;
  return (
    <>
      {state === "open" ? (
        <Button {...look} icon={AlarmClock} onClick={() => onRequest({ state: "snoozed", problems })}>
          Snooze
        </Button>
      ) : (
        <Button {...look} icon={Undo2} aria-busy={reopen.isPending} onClick={() => reopen.isPending || reopen.mutate()}>
          Reopen
        </Button>
      )}
      {state !== "dismissed" && (
        <Button {...look} icon={CircleOff} onClick={() => onRequest({ state: "dismissed", problems })}>
          Dismiss
        </Button>
      )}
    </>
  );
}
