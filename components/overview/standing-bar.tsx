import Link from "next/link";
import type { ReactNode } from "react";
import { STANDING_LABELS } from "@/components/domains/standing";
import { domainsHref } from "@/components/domains/use-domains-url";
import { StatusDot } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { Progress } from "@/components/ui/progress";
import { TONE_TEXT } from "@/components/ui/tones";
import type { Overview } from "@/lib/portfolio/overview/schemas";

const PARTS = [
  { key: "at_risk", tone: "danger", meaning: "Has an open critical problem" },
  { key: "handled", tone: "neutral", meaning: "Has critical problems that someone snoozed or dismissed" },
  { key: "unvouched", tone: "warning", meaning: "Herald might not notice if it were lost" },
  {
    key: "vouched",
    tone: "success",
    meaning: "Its deadline is known, and its provider or registry confirmed it recently",
  },
] as const;

/** The portfolio as parts of one whole. Each domain is in exactly one. */
export function StandingBar({ overview: { atRisk, standing } }: { overview: Overview }): ReactNode {
  const counts = { ...standing, at_risk: atRisk };
  const parts = PARTS.filter(({ key }) => counts[key] > 0);
  if (parts.length === 0) return null;
  return (
    <div className="flex flex-col gap-1.5 px-4 pb-2.5">
      <div aria-hidden className="flex h-1.5 gap-0.5">
        {parts.map(({ key, tone }) => (
          <span
            key={key}
            style={{ flexGrow: counts[key] }}
            className={cn("basis-1.5 rounded-full bg-current", TONE_TEXT[tone])}
          />
        ))}
      </div>
      <ul aria-label="Domains by standing" className="flex flex-wrap gap-x-5 text-xs text-muted">
        {parts.map(({ key, tone, meaning }) => (
          <li key={key}>
            <Link
              href={domainsHref({ standing: key, view: "all" })}
              prefetch={false}
              title={meaning}
              className="flex h-6 items-center rounded-sm hover:text-fg"
            >
              <StatusDot tone={tone}>
                {STANDING_LABELS[key]}{" "}
                <span className="font-medium text-fg tabular-nums">{counts[key].toLocaleString("en")}</span>
              </StatusDot>
            </Link>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function RebuildProgress({ done, total }: NonNullable<Overview["rebuild"]>): ReactNode {
  return (
    <div className="flex flex-col gap-2 border-t bg-subtle px-4 py-3">
      <p>Herald was upgraded, and is checking every domain again. These figures may change until it is done.</p>
      <Progress
        label="Domains checked"
        value={done}
        max={total}
        detail={`${Math.min(done, total).toLocaleString("en")} of ${total.toLocaleString("en")}`}
      />
    </div>
  );
}
