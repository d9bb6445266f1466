"use client";

import { useSyncExternalStore, type ReactNode } from "react";
import { plural } from "@/lib/shared/text/strings";
import { cn } from "./cn";
import { daysUntil, formatInstant, formatRelative } from "./time-format";
import { formatDay } from "@/lib/shared/text/format-day";

const TICK = 10_000;
const listeners = new Set<() => void>();
let timer: ReturnType<typeof setInterval> | undefined;

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  timer ??= setInterval(() => listeners.forEach((notify) => notify()), TICK);
  return () => {
    listeners.delete(listener);
    if (listeners.size > 0) return;
    clearInterval(timer);
    timer = undefined;
  };
}

/** The time, to ten seconds, from one shared timer. Undefined on the server, which does not know the reader's zone. */
export function useNow(): number | undefined {
  return useSyncExternalStore(
    subscribe,
    () => Math.floor(Date.now() / TICK) * TICK,
    () => undefined,
  );
}

interface RelativeTimeProps {
  value: string | Date | null | undefined;
  /** Shows the exact time, with the relative one on hover. */
  exact?: boolean;
  fallback?: ReactNode;
  className?: string;
}

export function RelativeTime({ value, exact, fallback = "—", className }: RelativeTimeProps): ReactNode {
  const now = useNow();
  if (!value) return <span className={cn("text-faint", className)}>{fallback}</span>;
  const forms = now === undefined ? [] : [formatRelative(value, now), formatInstant(value)];
  const [text, title] = exact ? forms.reverse() : forms;
  return (
    <time dateTime={new Date(value).toISOString()} title={title} className={cn("whitespace-nowrap", className)}>
      {text}
    </time>
  );
}

function distance(days: number): string {
  if (days === 0) return "today";
  return days > 0 ? `in ${plural(days, "day")}` : `${plural(-days, "day")} ago`;
}

interface CalendarDateProps {
  value: string | null | undefined;
  /** Adds "in 12 days". */
  relative?: boolean;
  fallback?: ReactNode;
  className?: string;
}

export function CalendarDate({ value, relative, fallback = "—", className }: CalendarDateProps): ReactNode {
  const now = useNow();
  if (!value) return <span className={cn("text-faint", className)}>{fallback}</span>;
  return (
    <time dateTime={value} className={cn("whitespace-nowrap", className)}>
      {formatDay(value)}
      {relative && now !== undefined && <span className="text-faint"> · {distance(daysUntil(value, now))}</span>}
    </time>
  );
}
