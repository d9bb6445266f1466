"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { BellOff, BellRing, Plus, X } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button, IconButton } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Card } from "@/components/ui/page";
import { toastError, toastUndo } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { MAX_OFFSET_DAYS, MAX_OFFSETS } from "@/lib/shared/model/reminders";
import { plural } from "@/lib/shared/text/strings";
import { calendarQueries } from "./queries";

function offsetWords(days: number): string {
  return days === 0 ? "On the day" : `${plural(days, "day")} before`;
}

function validateOffset(offset: number, days: readonly number[]): string | undefined {
  if (!(offset <= MAX_OFFSET_DAYS)) return `Enter a whole number from 0 to ${MAX_OFFSET_DAYS}.`;
  if (days.includes(offset)) return "That reminder already exists.";
  return days.length >= MAX_OFFSETS ? `You can have up to ${MAX_OFFSETS} reminders. Remove one first.` : undefined;
}

interface AddOffsetProps {
  days: readonly number[];
  busy: boolean;
  onAdd: (offset: number, done: () => void) => void;
}

function AddOffset({ days, busy, onAdd }: AddOffsetProps): ReactNode {
  const [text, setText] = useState("");
  const [error, setError] = useState<string>();
  return (
    <form
      noValidate
      className="border-t bg-subtle px-4 py-3"
      onSubmit={(event) => {
        event.preventDefault();
        const offset = Number(/^(\d+)\s*(?:d|days?)?$/i.exec(text.trim())?.[1]);
        const problem = validateOffset(offset, days);
        setError(problem);
        if (!problem && !busy) onAdd(offset, () => setText(""));
      }}
    >
      <Field
        label="Days before the deadline"
        help="0 is the day itself. Days start in the workspace’s time zone."
        error={error}
      >
        <div className="flex gap-2">
          <Input inputMode="numeric" className="w-24" value={text} onChange={({ target }) => setText(target.value)} />
          <Button type="submit" icon={Plus}>
            Add reminder
          </Button>
        </div>
      </Field>
    </form>
  );
}

export function ReminderOffsets({ days }: { days: number[] }): ReactNode {
  const queryClient = useQueryClient();
  const canEdit = useCan("admin");
  const save = useMutation({
    mutationFn: (next: number[]) => api("PUT /api/v1/reminders", { body: { days: next } }),
    onSuccess: (reply) => queryClient.setQueryData(calendarQueries.reminders().queryKey, reply),
    onError: (cause) => toastError(cause, "Could not save the reminders"),
  });

  function remove(offset: number): void {
    const putBack = (): void =>
      save.mutate([...(queryClient.getQueryData(calendarQueries.reminders().queryKey)?.days ?? []), offset]);
    const onSuccess = (): void => toastUndo(`Removed the reminder ${offsetWords(offset).toLowerCase()}`, putBack);
    save.mutate(
      days.filter((other) => other !== offset),
      { onSuccess },
    );
  }

  return (
    <Card flush>
      <ul aria-label="Reminders" className="divide-y">
        {days.map((offset) => (
          <li key={offset} className="flex h-10 items-center gap-2.5 pr-2 pl-4">
            <BellRing aria-hidden className="text-muted" />
            <span className="flex-1">{offsetWords(offset)}</span>
            {canEdit && (
              <IconButton
                size="sm"
                icon={X}
                label={`Remove the reminder ${offsetWords(offset).toLowerCase()}`}
                disabled={save.isPending}
                onClick={() => remove(offset)}
              />
            )}
          </li>
        ))}
        {days.length === 0 && (
          <li className="flex min-h-10 items-center gap-2.5 px-4 text-muted">
            <BellOff aria-hidden />
            Reminders are off.
          </li>
        )}
      </ul>
      {canEdit && (
        <AddOffset
          days={days}
          busy={save.isPending}
          onAdd={(offset, onSuccess) => save.mutate([...days, offset], { onSuccess })}
        />
      )}
    </Card>
  );
}
