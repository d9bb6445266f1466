import { AlarmClock, CircleOff, type LucideIcon, MessageSquareText, Undo2, UserRound, UserRoundX } from "lucide-react";
import type { ReactNode } from "react";
import { localDay } from "@/components/ui/time-format";
import type { ApiNote } from "@/lib/core/domains/schemas";
import type { NoteAction } from "@/lib/shared/model/problems";
import { formatDay } from "@/lib/shared/text/format-day";

const LOOKS: Record<NoteAction, { icon: LucideIcon; verb: string }> = {
  noted: { icon: MessageSquareText, verb: "left a note" },
  noted_event: { icon: MessageSquareText, verb: "left a note on" },
  commented: { icon: MessageSquareText, verb: "commented on" },
  assigned: { icon: UserRound, verb: "assigned" },
  unassigned: { icon: UserRoundX, verb: "unassigned" },
  snoozed: { icon: AlarmClock, verb: "snoozed" },
  dismissed: { icon: CircleOff, verb: "dismissed" },
  reopened: { icon: Undo2, verb: "reopened" },
};

export function NoteIcon({ note }: { note: ApiNote }): ReactNode {
  const Icon = LOOKS[note.action].icon;
  return <Icon aria-hidden className={note.text ? "text-accent-text" : "text-muted"} />;
}

/** "Ada snoozed this until 1 Mar 2027". `subject` names the problem, where the note has one. */
export function NoteSentence({ note, subject }: { note: ApiNote; subject: ReactNode }): ReactNode {
  const { author, action, assignee, until } = note;
  return (
    <span className="text-muted">
      <span className="font-medium text-fg">{author}</span> {LOOKS[action].verb} {subject}
      {assignee && ` to ${assignee === author ? "themselves" : assignee}`}
      {until && ` until ${formatDay(localDay(until))}`}
    </span>
  );
}
