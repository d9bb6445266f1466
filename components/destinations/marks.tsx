import { BellRing, Forward, Hash, Mail, MessageCircle, Send, Users, Webhook, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { StatusDot } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tones";
import type { DestinationKindId, DestinationStatus } from "@/lib/shared/model/destinations";

export const KIND_ICONS: Record<DestinationKindId, LucideIcon> = {
  email: Mail,
  webhook: Webhook,
  passthrough: Forward,
  slack: Hash,
  teams: Users,
  discord: MessageCircle,
  ntfy: BellRing,
  telegram: Send,
};

export function KindMark({ kind }: { kind: DestinationKindId }): ReactNode {
  const Icon = KIND_ICONS[kind];
  return (
    <span className="grid size-8 shrink-0 place-items-center rounded-md border bg-subtle text-muted">
      <Icon aria-hidden />
    </span>
  );
}

const STATUSES: Record<DestinationStatus, [Tone, string]> = {
  healthy: ["success", "Working"],
  idle: ["neutral", "Not used yet"],
  failing: ["danger", "Failing"],
  paused: ["danger", "Paused"],
  disabled: ["neutral", "Off"],
};

export function DestinationStatusDot({
  status,
  className,
}: {
  status: DestinationStatus;
  className?: string;
}): ReactNode {
  const [tone, words] = STATUSES[status];
  return (
    <StatusDot tone={tone} className={className}>
      {words}
    </StatusDot>
  );
}
