"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import { MessageSquareText, Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { FormError } from "@/components/ui/field";
import { Textarea } from "@/components/ui/input";
import { api } from "@/lib/api/client";
import type { TimelineItem } from "@/lib/core/domains/schemas";
import { TimelineRow } from "./timeline-entry";

function useRefresh(name: string): () => Promise<void> {
  const client = useQueryClient();
  return () => client.invalidateQueries({ queryKey: ["domains", "timeline", name] });
}

export function NoteForm({ name, onAdded }: { name: string; onAdded: () => void }): ReactNode {
  const refresh = useRefresh(name);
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

export function TimelineNote({
  name,
  note,
}: {
  name: string;
  note: Extract<TimelineItem, { kind: "note" }>;
}): ReactNode {
  const refresh = useRefresh(name);
  const [deleting, setDeleting] = useState(false);
  return (
    <TimelineRow at={note.occurredAt} icon={<MessageSquareText aria-hidden className="text-accent-text" />}>
      <div className="flex h-5 items-center gap-1 text-muted">
        <span className="line-clamp-1">
          <span className="font-medium text-fg">{note.author}</span> left a note
        </span>
        {note.removable && (
          <IconButton
            icon={Trash2}
            size="sm"
            label="Delete note"
            className="[&>svg]:size-3.5"
            onClick={() => setDeleting(true)}
          />
        )}
      </div>
      <p className="rounded-md border px-3 py-2 whitespace-pre-wrap shadow-control">{note.text}</p>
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
