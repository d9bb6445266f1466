"use client";

import { Timer } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { useNow } from "@/components/ui/time";
import { formatInstant } from "@/components/ui/time-format";
import { formatDay } from "@/lib/shared/text/format-day";
import type { ApiProblem } from "@/lib/core/problems/schemas";
import { timeLeft } from "./time-left";

export function Countdown({ problem }: { problem: ApiProblem }): ReactNode {
  const now = useNow();
  if (now === undefined) return null;
  const { text, tone } = timeLeft(problem, now);
  const { dueAt, dueOn } = problem;
  return (
    <Badge
      tone={tone}
      icon={dueAt ? Timer : undefined}
      title={dueOn ? formatDay(dueOn) : dueAt ? formatInstant(dueAt) : undefined}
      className="tabular-nums"
    >
      {text}
    </Badge>
  );
}
