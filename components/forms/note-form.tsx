"use client";

import { useMutation } from "@tanstack/react-query";
import type { KeyboardEvent, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { FormError } from "@/components/ui/field";
import { Textarea } from "@/components/ui/input";
import { useDraft } from "@/components/ui/use-draft";

export function submitOnCtrlEnter(key: KeyboardEvent<HTMLTextAreaElement | HTMLSelectElement>): void {
  if (key.key !== "Enter" || !(key.ctrlKey || key.metaKey)) return;
  key.preventDefault();
  // Through the button, which knows when the form is incomplete or already on its way.
  key.currentTarget.form?.querySelector<HTMLElement>("[type=submit]")?.click();
}

const WORDS = {
  note: { label: "Note", submit: "Add note" },
  comment: { label: "Add a comment", submit: "Comment" },
};

interface NoteFormProps {
  /** Names what the note is about. Give it as `key` too. */
  draftKey: string;
  maxLength: number;
  kind?: keyof typeof WORDS;
  onSave: (text: string) => Promise<unknown>;
}

export function NoteForm({ kind = "note", draftKey, maxLength, onSave }: NoteFormProps): ReactNode {
  const [text, setText] = useDraft(`${kind}-${draftKey}`);
  const add = useMutation({ mutationFn: onSave, onSuccess: () => setText("") });
  const written = text.trim() !== "";

  return (
    <form
      // In a phone's panel, the focus would bring up the keyboard over what there is to read.
      data-no-autofocus
      className="flex flex-col gap-2"
      onSubmit={(event) => {
        event.preventDefault();
        if (written && !add.isPending) add.mutate(text);
      }}
    >
      <Textarea
        aria-label={WORDS[kind].label}
        placeholder={`Add a ${kind} for your team…`}
        rows={written ? 3 : 1}
        value={text}
        maxLength={maxLength}
        readOnly={add.isPending}
        className="resize-none"
        onChange={({ target }) => setText(target.value)}
        onKeyDown={submitOnCtrlEnter}
      />
      <FormError error={add.error} />
      {written && (
        <Button type="submit" size="sm" variant="primary" loading={add.isPending} className="self-end">
          {WORDS[kind].submit}
        </Button>
      )}
    </form>
  );
}
