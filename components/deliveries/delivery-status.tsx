import { Check, CircleSlash, CircleX, Clock, RotateCw, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { RelativeTime } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tones";
import type { ApiDelivery } from "@/lib/delivery/queue/schemas";
import type { DeliveryStatus } from "@/lib/shared/model/deliveries";

interface Look {
  label: string;
  tone: Tone;
  icon: LucideIcon;
}

export const STATUS_LOOKS: Record<DeliveryStatus | "retrying", Look> = {
  retrying: { label: "Retrying", tone: "warning", icon: RotateCw },
  pending: { label: "Waiting", tone: "neutral", icon: Clock },
  succeeded: { label: "Delivered", tone: "success", icon: Check },
  failed: { label: "Failed", tone: "danger", icon: CircleX },
  skipped: { label: "Skipped", tone: "neutral", icon: CircleSlash },
};

export function DeliveryBadge({
  delivery: { status, attemptCount, replacedById },
}: {
  delivery: ApiDelivery;
}): ReactNode {
  const { label, tone, icon } = STATUS_LOOKS[status === "pending" && attemptCount > 0 ? "retrying" : status];
  return (
    <Badge tone={replacedById ? "neutral" : tone} icon={icon}>
      {label}
    </Badge>
  );
}

export function originOf({ origin, requestedBy }: ApiDelivery): string | undefined {
  if (origin === "replay") return `Replayed by ${requestedBy}`;
  return origin === "escalation" ? "Escalated" : undefined;
}

export function hasNote({ origin, status }: ApiDelivery): boolean {
  return origin !== "live" || status !== "succeeded";
}

/** What a status leaves unsaid: who asked, what happens next and what went wrong. */
export function DeliveryNote({ delivery }: { delivery: ApiDelivery }): ReactNode {
  const { nextAttemptAt, attemptCount, replacedById, cause } = delivery;
  const next = nextAttemptAt && (
    <>
      {attemptCount > 0 ? "Next try" : "Due"} <RelativeTime value={nextAttemptAt} />
    </>
  );
  return [originOf(delivery), replacedById && "Sent again since", next, cause].filter(Boolean).map((part, index) => (
    <span key={index}>
      {index > 0 && " · "}
      {part}
    </span>
  ));
}
