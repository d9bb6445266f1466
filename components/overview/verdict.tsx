"use client";

import { ArrowRight, ShieldAlert, ShieldCheck, ShieldQuestion } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { domainsHref } from "@/components/domains/use-domains-url";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { TONE_TINTS } from "@/components/ui/tones";
import type { Overview } from "@/lib/portfolio/overview/schemas";
import { plural } from "@/lib/shared/text/strings";
import { dueHref } from "./links";

const LOOKS = {
  atRisk: { tone: "danger", Icon: ShieldAlert },
  unsure: { tone: "warning", Icon: ShieldQuestion },
  safe: { tone: "success", Icon: ShieldCheck },
} as const;

const QUIET_LINK = "underline-offset-2 hover:text-fg hover:underline";

/** The answer to "am I about to lose a domain?". It is the page's only large number. */
export function Verdict({ overview }: { overview: Overview }): ReactNode {
  const { atRisk, overdue, dueSoon, standing, rebuild } = overview;
  const unsure = standing.unvouched + standing.handled + overdue.count > 0 || rebuild !== null;
  const { tone, Icon } = LOOKS[atRisk > 0 ? "atRisk" : unsure ? "unsure" : "safe"];

  return (
    <div className="flex flex-wrap items-center gap-x-3.5 gap-y-3 p-4">
      <span className={cn("grid size-10 shrink-0 place-items-center rounded-xl max-sm:self-start", TONE_TINTS[tone])}>
        <Icon aria-hidden className="size-5.5" />
      </span>
      <div className="min-w-0 flex-1 basis-56">
        <h2 className="text-[1.0625rem] leading-6 font-semibold tracking-tight">
          {atRisk > 0 ? (
            <Link href={domainsHref({ standing: "at_risk", view: "all" })} className={QUIET_LINK}>
              {plural(atRisk, "domain is", "domains are")} at risk
            </Link>
          ) : (
            `No domain is ${unsure ? "known to be " : ""}at risk`
          )}
        </h2>
        <p className="flex flex-wrap gap-x-1.5 leading-6 text-muted">
          {overdue.count > 0 && (
            <Link href={dueHref(overdue)} prefetch={false} className={QUIET_LINK}>
              {plural(overdue.count, "deadline has", "deadlines have")} passed.
            </Link>
          )}
          {dueSoon.count > 0 ? (
            <Link href={dueHref(dueSoon)} prefetch={false} className={QUIET_LINK}>
              {plural(dueSoon.count, "domain is", "domains are")} due within 30 days.
            </Link>
          ) : (
            <span>No known deadline is within the next 30 days.</span>
          )}
        </p>
      </div>
      {atRisk > 0 && (
        <Button asChild variant="primary" className="max-sm:w-full">
          <Link href="/problems?severity=critical">
            Review critical problems
            <ArrowRight aria-hidden className="size-3.5" />
          </Link>
        </Button>
      )}
    </div>
  );
}
