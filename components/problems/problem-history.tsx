"use client";

import { useMutation } from "@tanstack/react-query";
import { Check } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { TimelineNote } from "@/components/domains/notes";
import { TimelineRow } from "@/components/domains/timeline-entry";
import { EventIcon } from "@/components/events/event-summary";
import { eventHref } from "@/components/events/labels";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { FormError } from "@/components/ui/field";
import { Textarea } from "@/components/ui/input";
import { useDraft } from "@/components/ui/use-draft";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { ApiProblemDetail } from "@/lib/core/problems/detail";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { MAX_COMMENT } from "@/lib/shared/model/problems";
import { submitOnCtrlEnter } from "./problem-dialogs";
import { useHandling } from "./use-handling";

function HistoryEvent({ event, repeatsNote }: { event: ApiEvent; repeatsNote: boolean }): ReactNode {
  return (
    <TimelineRow at={event.occurredAt} relative icon={<EventIcon event={event} />}>
      <Link href={eventHref(event.id)} prefetch={false} className="rounded-xs underline-offset-2 hover:underline">
        {event.summary}
      </Link>
      {event.acknowledgedAt && !repeatsNote && (
        <p className="flex gap-1.5 text-xs leading-4.5 whitespace-pre-wrap text-muted">
          <Check aria-hidden className="mt-0.5 size-3.5 text-success" />
          Acknowledged by {event.acknowledgedBy}
          {event.note && `: ${event.note}`}
        </p>
      )}
    </TimelineRow>
  );
}

/** Its events and what people did, oldest first. */
export function ProblemHistory({ problem: { domain, events, activity } }: { problem: ApiProblemDetail }): ReactNode {
  const items = [...events, ...activity].reverse().sort((a, b) => a.occurredAt.localeCompare(b.occurredAt));
  if (items.length === 0) return <p className="text-muted">Its events are no longer kept.</p>;
  // The events of one happening are acknowledged together, so only the last of them says so.
  const repeatsNote = (event: ApiEvent): boolean =>
    events.find(({ acknowledgedAt }) => acknowledgedAt === event.acknowledgedAt) !== event;
  return (
    <ol>
      {items.map((item) =>
        "action" in item ? (
          <TimelineNote key={item.id} name={domain} note={item} ofProblem />
        ) : (
          <HistoryEvent key={item.id} event={item} repeatsNote={repeatsNote(item)} />
        ),
      )}
    </ol>
  );
}

export function CommentForm({ problem }: { problem: ApiProblem }): ReactNode {
  const canWrite = useCan("member");
  const { comment } = useHandling();
  const [text, setText] = useDraft(`comment-${problem.id}`);
  const send = useMutation({ mutationFn: () => comment(problem, text), onSuccess: () => setText("") });
  if (!canWrite) return null;
  const written = text.trim() !== "";
  return (
    <form
      className="flex flex-col gap-2"
      onSubmit={(event) => {
        event.preventDefault();
        if (written && !send.isPending) send.mutate();
      }}
    >
      <Textarea
        aria-label="Add a comment"
        placeholder="Add a comment for your team…"
        rows={written ? 3 : 2}
        maxLength={MAX_COMMENT}
        readOnly={send.isPending}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onKeyDown={submitOnCtrlEnter}
      />
      <FormError error={send.error} />
      {written && (
        <Button type="submit" size="sm" variant="primary" loading={send.isPending} className="self-end">
          Comment
        </Button>
      )}
    </form>
  );
}
