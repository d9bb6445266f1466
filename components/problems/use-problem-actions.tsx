"use client";

import { useMutation } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { useCan, useMe } from "@/components/session/me";
import { toastError } from "@/components/ui/toast";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import type { ProblemState } from "@/lib/shared/model/problems";
import { AssignDialog, CommentDialog, DismissDialog, SnoozeDialog } from "./problem-dialogs";
import { useHandling } from "./use-handling";

const DIALOGS = { snooze: SnoozeDialog, dismiss: DismissDialog, assign: AssignDialog, comment: CommentDialog };
type DialogVerb = keyof typeof DIALOGS;
export type Verb = DialogVerb | "take" | "reopen";

/** The states in which each applies. What a colleague has just dismissed is not dismissed again. */
const APPLIES: Record<Verb, readonly ProblemState[]> = {
  snooze: ["open", "dismissed"],
  dismiss: ["open", "snoozed"],
  reopen: ["snoozed", "dismissed"],
  assign: ["open", "snoozed", "dismissed"],
  take: ["open", "snoozed", "dismissed"],
  comment: ["open", "snoozed", "dismissed", "closed"],
};

export const KEYS: Record<Verb, string> = {
  snooze: "s",
  dismiss: "d",
  assign: "a",
  take: "i",
  comment: "c",
  reopen: "u",
};

export type Start = (verb: Verb, problems: ApiProblem[]) => void;

interface ProblemActions {
  start: Start;
  /** For `useHotkeys`: a key for each verb, acting on these problems. */
  keysFor: (problems: ApiProblem[], through?: Start) => Record<string, () => void>;
  /** To be rendered. Null while no dialog is open. */
  dialog: ReactNode;
}

/** Starts an action on problems, at once or through its dialog. */
export function useProblemActions(onDone: () => void = () => undefined): ProblemActions {
  const { user } = useMe();
  const canAct = useCan("member");
  const { assign, handle } = useHandling();
  const [asked, setAsked] = useState<{ verb: DialogVerb; problems: ApiProblem[] }>();
  const direct = useMutation({
    mutationFn: ({ verb, problems }: { verb: Verb; problems: ApiProblem[] }) =>
      verb === "take" ? assign(problems, { id: user.id, name: "you" }) : handle(problems, { state: "open" }),
    onSuccess: onDone,
    onError: (error) => toastError(error),
  });

  const start: Start = (verb, chosen) => {
    const problems = chosen.filter(({ state }) => APPLIES[verb].includes(state));
    if (!canAct || problems.length === 0) return;
    if (verb !== "take" && verb !== "reopen") setAsked({ verb, problems });
    else if (!direct.isPending) direct.mutate({ verb, problems });
  };

  const Dialog = asked && DIALOGS[asked.verb];
  return {
    start,
    keysFor: (problems, through = start) =>
      Object.fromEntries(Object.entries(KEYS).map(([verb, key]) => [key, () => through(verb as Verb, problems)])),
    dialog:
      asked && Dialog ? <Dialog problems={asked.problems} onDone={onDone} onClose={() => setAsked(undefined)} /> : null,
  };
}
