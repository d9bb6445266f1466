import { Check, Clock, FileWarning, ShieldX, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tones";
import type { MessageSource } from "@/lib/shared/model/events";
import type { MessageStatus } from "@/lib/shared/model/messages";
import { plural } from "@/lib/shared/text/strings";
import type { Message } from "./queries";

export const STATUS_LOOKS: Record<MessageStatus, { label: string; tone: Tone; icon: LucideIcon }> = {
  pending: { label: "Pending", tone: "accent", icon: Clock },
  processed: { label: "Processed", tone: "neutral", icon: Check },
  unreadable: { label: "Unreadable", tone: "warning", icon: FileWarning },
  rejected: { label: "Rejected", tone: "danger", icon: ShieldX },
};

export const SOURCE_LABELS: Record<MessageSource, string> = {
  webhook: "Webhook",
  poll: "Poll",
  email: "Email",
  upload: "Upload",
};

export function StatusBadge({ status }: { status: MessageStatus }): ReactNode {
  const { label, tone, icon } = STATUS_LOOKS[status];
  return (
    <Badge tone={tone} icon={icon}>
      {label}
    </Badge>
  );
}

/** What a message held, or what is wrong with it, in one line. */
export function headlineOf({ status, cause, summary, newCount, repeatCount }: Message): string {
  if (status === "pending") return summary ?? "Waiting to be read";
  if (cause) return cause;
  const count = newCount + repeatCount;
  if (!summary) return `${plural(count, "event")}, no longer kept`;
  return count > 1 ? `${summary}, and ${count - 1} more` : summary;
}
