"use client";

import type { ReactNode } from "react";
import { cn } from "@/components/ui/cn";
import { Card } from "@/components/ui/page";
import { CalendarDate, useNow } from "@/components/ui/time";
import { localDay } from "@/components/ui/time-format";
import { TONE_TEXT } from "@/components/ui/tones";
import type { ApiDomainDetail } from "@/lib/core/domains/schemas";
import { lifecycleMarks } from "./lifecycle";

/** A row of marks where there is room, and a column where there is not. */
export function LifecycleBar({ domain }: { domain: ApiDomainDetail }): ReactNode {
  const now = useNow();
  const marks = now === undefined ? [] : lifecycleMarks(domain, localDay(new Date(now)));
  if (marks.length < 2) return null;
  const watched = domain.inPortfolio || domain.redemptionEndsOn !== null;

  return (
    <Card className="@container px-5 pt-5">
      <ol aria-label="Lifecycle" className="flex @max-lg:flex-col">
        {marks.map(({ day, labels, when, tone, weight }, index) => {
          const toCome = marks.length - 1 - index;
          return (
            <li
              key={day}
              style={{ flexGrow: toCome > 0 ? weight : 0 }}
              className={cn(
                "flex gap-3 @lg:basis-0 @lg:flex-col @lg:gap-2",
                toCome === 0 && "@lg:w-3 @lg:min-w-3 @lg:items-end @lg:text-right",
                toCome === 1 && "@lg:min-w-52",
                toCome > 1 && (labels.length > 1 ? "@lg:min-w-36" : "@lg:min-w-24"),
              )}
            >
              <div
                aria-hidden
                className={cn(
                  "flex items-center gap-1 @max-lg:mt-1 @max-lg:flex-col",
                  TONE_TEXT[watched ? tone : "neutral"],
                )}
              >
                <span
                  className={cn(
                    "size-3 shrink-0 rounded-full border-2 border-current",
                    when === "past" && "bg-current",
                    when === "today" && "bg-current ring-3 ring-current/25",
                    when === "future" && "text-control",
                  )}
                />
                {toCome > 0 && (
                  <span
                    className={cn(
                      "flex-1 rounded-full bg-current @max-lg:w-0.5 @lg:mr-1 @lg:h-1.5",
                      when !== "past" && "opacity-20",
                    )}
                  />
                )}
              </div>
              <div
                className={cn(
                  "flex justify-between whitespace-nowrap @max-lg:flex-1 @lg:flex-col",
                  toCome > 0 && "@max-lg:pb-3",
                )}
              >
                <span className={when === "today" ? "font-semibold" : "font-medium"}>{labels.join(" · ")}</span>{" "}
                <CalendarDate value={day} className="text-muted @lg:text-xs" />
              </div>
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
