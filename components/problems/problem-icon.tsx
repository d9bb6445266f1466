import { AlarmClock, CircleCheck, CircleOff } from "lucide-react";
import type { ReactNode } from "react";
import { SeverityIcon } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import type { ApiProblem } from "@/lib/core/problems/schemas";

const LOOKS = {
  snoozed: { label: "Snoozed", icon: AlarmClock, color: "text-muted" },
  dismissed: { label: "Dismissed", icon: CircleOff, color: "text-muted" },
  closed: { label: "Resolved", icon: CircleCheck, color: "text-success" },
};

/** The severity of an open problem, and the state of any other. */
export function ProblemIcon({ problem, className }: { problem: ApiProblem; className?: string }): ReactNode {
  if (problem.state === "open") return <SeverityIcon severity={problem.severity} className={className} />;
  const { label, icon: Icon, color } = LOOKS[problem.state];
  return <Icon role="img" aria-label={label} className={cn(color, className)} />;
}
