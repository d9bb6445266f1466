"use client";

import { Check } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { TimelineNote } from "@/components/domains/notes";
import { TimelineRow } from "@/components/domains/timeline-entry";
import { EventIcon } from "@/components/events/event-summary";
import { eventHref } from "@/components/events/labels";
import { NoteForm } from "@/components/forms/note-form";
import { useCan } from "@/components/session/me";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { ApiProblemDetail } from "@/lib/core/problems/detail";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { MAX_COMMENT } from "@/lib/shared/model/problems";
import { useHandling } from "./use-handling";

function HistoryEvent({
  event,
  notes,
  repeatsAck,
}: {
  event: ApiEvent;
  notes: ApiEvent["notes"];
  repeatsAck: boolean;
}): ReactNode {
  return (
    <TimelineRow at={event.occurredAt} relative icon={<EventIcon event={event} />}>
      <Link href={eventHref(event.id)} prefetch={false} className="rounded-xs underline-offset-2 hover:underline">
        {event.summary}
      </Link>
      {event.acknowledgedAt && !repeatsAck && (
        <p className="flex gap-1.5 text-xs leading-4.5 whitespace-pre-wrap text-muted">
          <Check aria-hidden className="mt-0.5 size-3.5 text-success" />
          Acknowledged by {event.acknowledgedBy}
        </p>
      )}
      {notes.map(({ id, author, text }) => (
        <p key={id} className="border-l-2 border-line-strong pl-2 whitespace-pre-wrap">
          <span className="font-medium">{author}:</span> {text}
        </p>
      ))}
    </TimelineRow>
  );
}

/** Its events and what people did, oldest first. */
export function ProblemHistory({ problem: { domain, events, activity } }: { problem: ApiProblemDetail }): ReactNode {
  const items = [...events, ...activity].reverse().sort((a, b) => a.occurredAt.localeCompare(b.occurredAt));
  if (items.length === 0) return <p className="text-muted">Its events are no longer kept.</p>;
  // The events of one happening are acknowledged together, so only the last of them says so.
  const repeatsAck = (event: ApiEvent): boolean =>
    events.find(({ acknowledgedAt }) => acknowledgedAt === event.acknowledgedAt) !== event;
  // One note that was written on several events shows once.
  const allNotes = events.flatMap(({ notes }) => notes);
  const ownNotes = ({ notes }: ApiEvent): ApiEvent["notes"] =>
    notes.filter(
      (note) => allNotes.find(({ createdAt, text }) => createdAt === note.createdAt && text === note.text) === note,
    );
  return (
    <ol>
      {items.map((item) =>
        "action" in item ? (
          <TimelineNote key={item.id} name={domain} note={item} ofProblem />
        ) : (
          <HistoryEvent key={item.id} event={item} notes={ownNotes(item)} repeatsAck={repeatsAck(item)} />
        ),
      )}
    </ol>
  );
}

export function CommentForm({ problem }: { problem: ApiProblem }): ReactNode {
  const canWrite = useCan("member");
  const { comment } = useHandling();
  return (
    canWrite && (
      <NoteForm
        key={problem.id}
        kind="comment"
        draftKey={problem.id}
        maxLength={MAX_COMMENT}
        onSave={(text) => comment(problem, text)}
      />
    )
  );
}
