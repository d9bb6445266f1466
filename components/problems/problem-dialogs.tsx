"use client";

import { useQuery } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { submitOnCtrlEnter } from "@/components/forms/note-form";
import { UntilField, useUntil } from "@/components/domains/until-field";
import { useMe } from "@/components/session/me";
import { Callout } from "@/components/ui/callout";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field, FormError } from "@/components/ui/field";
import { Checkbox, Select, Textarea } from "@/components/ui/input";
import { dayBoundary } from "@/components/ui/time-format";
import { useDraft } from "@/components/ui/use-draft";
import type { ApiAssignee, ApiProblem } from "@/lib/core/problems/schemas";
import { MAX_COMMENT } from "@/lib/shared/model/problems";
import { problemQueries } from "./queries";
import { describeProblems, useHandling } from "./use-handling";

export interface DialogProps {
  problems: ApiProblem[];
  onDone: () => void;
  onClose: () => void;
}

interface NoteDialogProps extends DialogProps {
  verb: string;
  description?: string;
  placeholder: string;
  /** The text is the whole point, rather than a note beside an action. */
  isComment?: boolean;
  disabled?: boolean;
  /** The fields above the note. */
  children?: ReactNode;
  below?: ReactNode;
  onConfirm: (note: string) => Promise<void>;
}

function NoteDialog(props: NoteDialogProps): ReactNode {
  const { problems, verb, isComment } = props;
  const [note, setNote] = useDraft(`note-${problems[0]?.id}`);
  return (
    <ConfirmDialog
      open
      onOpenChange={props.onClose}
      size="md"
      title={`${verb} ${isComment ? "on " : ""}${describeProblems(problems)}`}
      description={props.description}
      confirmLabel={verb}
      disabled={props.disabled || (isComment && !note.trim())}
      onConfirm={async () => {
        await props.onConfirm(note);
        setNote("");
        props.onDone();
      }}
    >
      {props.children}
      <Field label={isComment ? "Comment" : "Note"} optional={!isComment}>
        <Textarea
          data-autofocus
          value={note}
          maxLength={MAX_COMMENT}
          placeholder={props.placeholder}
          onChange={({ target }) => setNote(target.value)}
          onKeyDown={submitOnCtrlEnter}
        />
      </Field>
      {props.below}
    </ConfirmDialog>
  );
}

function AcknowledgeField({
  many,
  ...box
}: {
  many: boolean;
  checked: boolean;
  onCheckedChange: (checked: boolean) => void;
}): ReactNode {
  return (
    <Field
      inline
      label={`Acknowledge ${many ? "their" : "its"} events`}
      help="So that nobody has to go through them again in the inbox."
    >
      <Checkbox {...box} />
    </Field>
  );
}

function passesDeadline({ dueAt, dueOn }: ApiProblem, until: string): boolean {
  const due = dayBoundary(dueOn, "start") ?? dueAt;
  return due !== null && due < until;
}

export function SnoozeDialog(props: DialogProps): ReactNode {
  const { problems } = props;
  const { handle } = useHandling();
  const choice = useUntil();
  const [acknowledge, setAcknowledge] = useState(true);
  const [many, until] = [problems.length > 1, choice.until ?? ""];
  return (
    <NoteDialog
      {...props}
      verb="Snooze"
      description="A snoozed problem is not escalated. It reopens early if it turns critical or happens again."
      placeholder="What are you waiting for?"
      disabled={!until}
      below={<AcknowledgeField many={many} checked={acknowledge} onCheckedChange={setAcknowledge} />}
      onConfirm={(note) => handle(problems, { state: "snoozed", until, note, acknowledge })}
    >
      <UntilField label="Snooze for" choice={choice} />
      {problems.some((problem) => passesDeadline(problem, until)) && (
        <Callout tone="warning" role="status">
          The snooze ends after {many ? "the deadline of at least one of these" : "this problem’s deadline"}.
        </Callout>
      )}
    </NoteDialog>
  );
}

export function DismissDialog(props: DialogProps): ReactNode {
  const { problems } = props;
  const { handle } = useHandling();
  const [acknowledge, setAcknowledge] = useState(true);
  return (
    <NoteDialog
      {...props}
      verb="Dismiss"
      description="A dismissed problem is not escalated. It reopens if it turns critical or happens again."
      placeholder="Why is no action needed?"
      below={<AcknowledgeField many={problems.length > 1} checked={acknowledge} onCheckedChange={setAcknowledge} />}
      onConfirm={(note) => handle(problems, { state: "dismissed", note, acknowledge })}
    />
  );
}

function howTold({ name, destination }: ApiAssignee): string {
  if (destination === "on") return `${name} gets an email, with your note.`;
  const reason = destination === "off" ? "has turned off email from Herald" : "has not turned on email from Herald";
  return `${name} ${reason}, so tell them yourself. They will find it under Mine.`;
}

export function AssignDialog(props: DialogProps): ReactNode {
  const { problems } = props;
  const { user } = useMe();
  const { assign } = useHandling();
  const { data: people, error } = useQuery(problemQueries.assignees());
  const [id, setId] = useState(problems[0]?.assigneeId ?? user.id);
  const chosen = people?.find((person) => person.id === id);
  const labelOf = (person: ApiAssignee): string => {
    if (person.id === user.id) return `${person.name} (you)`;
    const namesake = people?.some((other) => other !== person && other.name === person.name);
    return namesake ? `${person.name} (${person.email})` : person.name;
  };
  return (
    <NoteDialog
      {...props}
      verb="Assign"
      placeholder="What should they know?"
      disabled={!people}
      onConfirm={(note) => assign(problems, chosen, note)}
    >
      <Field label="Assignee" help={chosen && id !== user.id && howTold(chosen)}>
        <Select
          data-autofocus
          value={chosen ? id : ""}
          options={[
            { value: "", label: "Nobody" },
            ...(people ?? []).map((person) => ({ value: person.id, label: labelOf(person) })),
          ]}
          onChange={({ target }) => setId(target.value)}
          onKeyDown={submitOnCtrlEnter}
        />
      </Field>
      <FormError error={error} />
    </NoteDialog>
  );
}

export function CommentDialog(props: DialogProps): ReactNode {
  const { comment } = useHandling();
  return (
    <NoteDialog
      {...props}
      verb="Comment"
      isComment
      placeholder="What did you find out, or do?"
      onConfirm={async (text) => {
        for (const problem of props.problems) await comment(problem, text);
      }}
    />
  );
}
