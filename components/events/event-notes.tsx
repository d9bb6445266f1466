"use client";

import { useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { NoteForm } from "@/components/forms/note-form";
import { useCan } from "@/components/session/me";
import { RelativeTime } from "@/components/ui/time";
import { api } from "@/lib/api/client";
import type { ApiEvent } from "@/lib/core/events/schemas";
import { MAX_NOTE } from "@/lib/shared/model/events";

export function EventNotes({ event: { id, notes } }: { event: ApiEvent }): ReactNode {
  const client = useQueryClient();
  const canWrite = useCan("member");

  async function save(text: string): Promise<void> {
    await api("POST /api/v1/events/{id}/notes", { params: { id }, body: { text } });
    await client.invalidateQueries({ queryKey: ["events"] });
  }

  return (
    <>
      {notes.length > 0 && (
        <ol aria-label="Notes" className="flex flex-col gap-3">
          {notes.map((note) => (
            <li key={note.id} className="border-l-2 border-line-strong pl-3 wrap-anywhere">
              <p className="text-xs leading-5 text-muted">
                <span className="font-medium text-fg">{note.author}</span> · <RelativeTime value={note.createdAt} />
              </p>
              <p className="whitespace-pre-wrap">{note.text}</p>
            </li>
          ))}
        </ol>
      )}
      {canWrite && <NoteForm key={id} draftKey={id} maxLength={MAX_NOTE} onSave={save} />}
    </>
  );
}
