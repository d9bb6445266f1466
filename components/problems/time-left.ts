import { daysUntil } from "@/components/ui/time-format";
import type { Tone } from "@/components/ui/tones";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { DAY, HOUR, MINUTE } from "@/lib/shared/text/dates";
import { plural } from "@/lib/shared/text/strings";

type Due = Pick<ApiProblem, "dueAt" | "dueOn" | "dueIsEstimate" | "severity">;

function span(ms: number): string {
  const [days, hours, minutes] = [ms / DAY, (ms % DAY) / HOUR, (ms % HOUR) / MINUTE].map(Math.floor);
  if (ms >= 7 * DAY) return `${days} days`;
  if (ms >= DAY) return `${days}d ${hours}h`;
  return ms >= HOUR ? `${hours}h ${minutes}m` : `${minutes || "<1"}m`;
}

/** A problem's countdown. A calendar date is counted in whole days in the reader's zone, and is overdue from the next day. */
export function timeLeft({ dueAt, dueOn, dueIsEstimate, severity }: Due, now: number): { text: string; tone: Tone } {
  const tone = severity === "critical" ? "danger" : "warning";
  if (dueOn) {
    const days = daysUntil(dueOn, now);
    if (days > 0) return { text: `${plural(days, "day")} left`, tone };
    return { text: days === 0 ? "Due today" : `${plural(-days, "day")} overdue`, tone: "danger" };
  }
  if (!dueAt) return severity === "critical" ? { text: "Act now", tone } : { text: "No deadline", tone: "neutral" };
  const left = Date.parse(dueAt) - now;
  if (left <= 0) return { text: dueIsEstimate ? "Any moment" : `${span(-left)} overdue`, tone: "danger" };
  return { text: `${dueIsEstimate ? "About " : ""}${span(left)} left`, tone };
}
