import { CircleCheck, CircleDot, CircleSlash, CircleX, Clock, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { SeverityIcon } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { unicodeName } from "@/components/ui/domain-name";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { Outcome } from "@/lib/shared/model/events";

const OUTCOME_ICONS: Record<Outcome, LucideIcon> = {
  pending: Clock,
  succeeded: CircleCheck,
  failed: CircleX,
  cancelled: CircleSlash,
  info: CircleDot,
};

/** Severity where there is any; otherwise the outcome, quietly, since the summary already says it. */
export function EventIcon({
  event,
  className,
}: {
  event: Pick<ApiEvent, "severity" | "outcome">;
  className?: string;
}): ReactNode {
  if (event.severity !== "info") return <SeverityIcon severity={event.severity} className={className} />;
  const Icon = OUTCOME_ICONS[event.outcome];
  return <Icon aria-hidden className={cn("text-control", className)} />;
}

/** The summary, with its domain in bold so that a list is easy to scan. */
export function EventSummary({
  event: { summary, domains },
}: {
  event: Pick<ApiEvent, "summary" | "domains">;
}): ReactNode {
  const name = domains
    .slice(0, 5)
    .flatMap((domain) => [unicodeName(domain), domain])
    .find((spelling) => summary.includes(spelling));
  if (!name) return summary;
  const start = summary.indexOf(name);
  return (
    <>
      {summary.slice(0, start)}
      <bdi className="font-semibold">{name}</bdi>
      {summary.slice(start + name.length)}
    </>
  );
}
