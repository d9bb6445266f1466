"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import Link from "next/link";
import { useState, type ReactNode } from "react";
import { problemHref } from "@/components/problems/links";
import { Button, IconButton } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { FormError } from "@/components/ui/field";
import { Textarea } from "@/components/ui/input";
import { api } from "@/lib/api/client";
import type { ApiNote } from "@/lib/core/domains/schemas";
import { ADVICE } from "@/lib/shared/model/problems";
import { NoteIcon, NoteSentence } from "./note-wording";
import { TimelineRow } from "./timeline-entry";

function useRefresh(): () => Promise<void> {
  const client = useQueryClient();
  return () => client.invalidateQueries({ queryKey: ["domains"] });
}

export function NoteForm({ name, onAdded }: { name: string; onAdded: () => void }): ReactNode {
  const refresh = useRefresh();
  const [text, setText] = useState("");
  const add = useMutation({
    mutationFn: () => api("POST /api/v1/domains/{name}/notes", { params: { name }, body: { text } }),
    onSuccess: () => {
      setText("");
      onAdded();
      return refresh();
    },
  });
  const written = text.trim() !== "";

  return (
    <form
      className="flex flex-col gap-2"
      onSubmit={(event) => {
        event.preventDefault();
        if (written && !add.isPending) add.mutate();
      }}
    >
      <Textarea
        aria-label="Note"
        placeholder="Add a note for your team…"
        rows={written ? 3 : 1}
        value={text}
        className="resize-none"
        onChange={({ target }) => setText(target.value)}
        onKeyDown={(key) =>
          key.key === "Enter" && (key.ctrlKey || key.metaKey) && key.currentTarget.form?.requestSubmit()
        }
      />
      <FormError error={add.error} />
      {written && (
        <Button type="submit" size="sm" variant="primary" loading={add.isPending} className="self-end">
          Add note
        </Button>
      )}
    </form>
  );
}

function ProblemName({ note: { problemId, problemKind } }: { note: ApiNote }): ReactNode {
  if (!problemKind) return null;
  const { title } = ADVICE[problemKind];
  if (!problemId) return `“${title}”`;
  return (
    <Link href={problemHref(problemId)} prefetch={false} className="link underline">
      {title}
    </Link>
  );
}

interface TimelineNoteProps {
  name: string;
  note: ApiNote;
  /** It is in its own problem's history. */
  ofProblem?: boolean;
}

export function TimelineNote({ name, note, ofProblem }: TimelineNoteProps): ReactNode {
  const refresh = useRefresh();
  const [deleting, setDeleting] = useState(false);
  return (
    <TimelineRow at={note.occurredAt} relative={ofProblem} icon={<NoteIcon note={note} />}>
      <div className="flex items-start gap-1">
        <NoteSentence note={note} subject={ofProblem ? "this" : <ProblemName note={note} />} />
        {note.removable && (
          <IconButton
            icon={Trash2}
            size="sm"
            label="Delete note"
            className="-my-1 [&>svg]:size-3.5"
            onClick={() => setDeleting(true)}
          />
        )}
      </div>
      {note.text && <p className="rounded-md border px-3 py-2 whitespace-pre-wrap shadow-control">{note.text}</p>}
      <ConfirmDialog
        open={deleting}
        onOpenChange={setDeleting}
        title="Delete this note?"
        description="This cannot be undone."
        confirmLabel="Delete"
        danger
        onConfirm={() =>
          api("DELETE /api/v1/domains/{name}/notes/{id}", { params: { name, id: note.id } }).then(refresh)
        }
      />
    </TimelineRow>
  );
}
