"use client";

import { useQueryClient } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import Link from "next/link";
import { useState, type ReactNode } from "react";
import { NoteForm } from "@/components/forms/note-form";
import { problemHref } from "@/components/problems/links";
import { IconButton } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { api } from "@/lib/api/client";
import type { ApiNote } from "@/lib/core/domains/schemas";
import { ADVICE, MAX_COMMENT } from "@/lib/shared/model/problems";
import { EventLink } from "./event-link";
import { NoteIcon, NoteSentence } from "./note-wording";
import { TimelineRow } from "./timeline-entry";

function useRefresh(): () => Promise<void> {
  const client = useQueryClient();
  return () => client.invalidateQueries({ queryKey: ["domains"] });
}

export function DomainNoteForm({ name, onAdded }: { name: string; onAdded: () => void }): ReactNode {
  const refresh = useRefresh();
  async function save(text: string): Promise<void> {
    await api("POST /api/v1/domains/{name}/notes", { params: { name }, body: { text } });
    onAdded();
    await refresh();
  }
  return <NoteForm key={name} draftKey={name} maxLength={MAX_COMMENT} onSave={save} />;
}

/** The event or problem that a note is about, if any. */
function Subject({ note: { eventId, eventSummary, problemId, problemKind } }: { note: ApiNote }): ReactNode {
  if (eventId)
    return (
      <EventLink id={eventId} className="link underline">
        {eventSummary}
      </EventLink>
    );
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
        <NoteSentence note={note} subject={ofProblem ? "this" : <Subject note={note} />} />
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
