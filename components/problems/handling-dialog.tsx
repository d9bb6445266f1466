"use client";

import { useState, type ReactNode } from "react";
import { Callout } from "@/components/ui/callout";
import { ConfirmDialog } from "@/components/ui/dialog";
import { unicodeName } from "@/components/ui/domain-name";
import { Field } from "@/components/ui/field";
import { Textarea } from "@/components/ui/input";
import { dayBoundary } from "@/components/ui/time-format";
import { UntilField, useUntil } from "@/components/domains/until-field";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { plural } from "@/lib/shared/text/strings";
import { useHandling } from "./use-handling";

export interface HandlingRequest {
  state: "snoozed" | "dismissed";
  problems: ApiProblem[];
}

function passesDeadline({ dueAt, dueOn }: ApiProblem, until: string): boolean {
  const due = dayBoundary(dueOn, "start") ?? dueAt;
  return due !== null && due < until;
}

export function HandlingDialog({
  request: { state, problems },
  onClose,
}: {
  request: HandlingRequest;
  onClose: () => void;
}): ReactNode {
  const handle = useHandling();
  const choice = useUntil();
  const [note, setNote] = useState("");
  const snoozing = state === "snoozed";
  const verb = snoozing ? "Snooze" : "Dismiss";
  const only = problems.length === 1 ? problems[0] : undefined;
  const until = choice.until ?? "";

  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      size="md"
      title={
        only
          ? `${verb} “${only.title}” on ${unicodeName(only.domain)}`
          : `${verb} ${plural(problems.length, "problem")}`
      }
      description={`A ${state} problem reopens ${snoozing ? "early " : ""}if it turns critical or happens again.`}
      confirmLabel={verb}
      disabled={snoozing && !until}
      onConfirm={() => handle(problems, snoozing ? { state, until, note } : { state, note })}
    >
      {snoozing && <UntilField label="Snooze for" choice={choice} />}
      {snoozing && problems.some((problem) => passesDeadline(problem, until)) && (
        <Callout tone="warning" role="status">
          The snooze ends after {only ? "this problem’s deadline" : "the deadline of at least one of these"}.
        </Callout>
      )}
      <Field label="Note" optional>
        <Textarea
          data-autofocus
          value={note}
          maxLength={2000}
          placeholder={snoozing ? "What are you waiting for?" : "Why is no action needed?"}
          onChange={({ target }) => setNote(target.value)}
        />
      </Field>
    </ConfirmDialog>
  );
}
