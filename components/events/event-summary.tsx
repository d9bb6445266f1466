import { CircleSlash, CircleSmall, CircleX, Clock, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { SEVERITY_LOOKS, SeverityIcon } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { unicodeName } from "@/components/ui/domain-name";
import type { ApiEvent } from "@/lib/core/events/schemas";
import type { Outcome } from "@/lib/shared/model/events";
import { isResolvedSince, type Judged } from "./urgency";

/** None is a tick, which would read as "someone has dealt with this". */
const OUTCOME_ICONS: Record<Outcome, LucideIcon> = {
  pending: Clock,
  succeeded: CircleSmall,
  failed: CircleX,
  cancelled: CircleSlash,
  info: CircleSmall,
};

/** Severity where there is any; otherwise the outcome, quietly, since the summary already says it. */
export function EventIcon({
  event,
  className,
}: {
  event: Judged & Pick<ApiEvent, "outcome">;
  className?: string;
}): ReactNode {
  if (isResolvedSince(event)) {
    const { icon: Icon, label } = SEVERITY_LOOKS[event.severity];
    return <Icon role="img" aria-label={`${label}, resolved since`} className={cn("text-control", className)} />;
  }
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
