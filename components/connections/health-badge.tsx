import type { ReactNode } from "react";
import { StatusDot } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tones";
import type { HealthStatus } from "@/lib/shared/model/connections";

const LOOKS: Record<HealthStatus, [label: string, tone: Tone]> = {
  healthy: ["Healthy", "success"],
  delayed: ["Delayed", "warning"],
  failing: ["Failing", "danger"],
  waiting: ["Waiting", "accent"],
  paused: ["Paused", "neutral"],
};

export function HealthBadge({ health }: { health: { status: HealthStatus; cause: string | null } }): ReactNode {
  const [label, tone] = LOOKS[health.status];
  return (
    <span title={health.cause ?? undefined} className="text-sm font-normal tracking-normal">
      <StatusDot tone={tone}>{label}</StatusDot>
    </span>
  );
}
