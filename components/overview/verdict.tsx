"use client";

import { ArrowRight, ShieldAlert, ShieldCheck, ShieldQuestion } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { domainsHref } from "@/components/domains/use-domains-url";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { TONE_TINTS, type Tone } from "@/components/ui/tones";
import type { Overview } from "@/lib/portfolio/overview/schemas";
import { plural } from "@/lib/shared/text/strings";
import { dueHref } from "./links";

/** What keeps "no domain is at risk" from being the whole truth. */
function doubtsOf({ overdue, undated, problems }: Overview, unwell: number): { href: string; text: string }[] {
  const doubts: [count: number, one: string, many: string, href: string][] = [
    [overdue.count, "domain is past its deadline", "domains are past their deadline", dueHref(overdue)],
    [unwell, "connection is not up to date", "connections are not up to date", "/connections"],
    [problems.snoozed, "problem is snoozed", "problems are snoozed", "/problems?state=snoozed"],
    [undated, "domain has no known expiry", "domains have no known expiry", domainsHref({ dated: "false" })],
  ];
  return doubts.flatMap(([count, one, many, href]) => (count > 0 ? [{ href, text: plural(count, one, many) }] : []));
}

/** The answer to "am I about to lose a domain?". `unwell` counts the connections that may be missing news. */
export function Verdict({ overview, unwell }: { overview: Overview; unwell: number }): ReactNode {
  const { atRisk, overdue, problems } = overview;
  const doubts = doubtsOf(overview, unwell);
  const unsure = overdue.count + unwell > 0;
  const tone: Tone = atRisk > 0 ? "danger" : unsure ? "warning" : "success";
  const Icon = atRisk > 0 ? ShieldAlert : unsure ? ShieldQuestion : ShieldCheck;

  return (
    <div className="flex flex-wrap items-center gap-x-3.5 gap-y-3 p-4">
      <span className={cn("grid size-10 shrink-0 place-items-center rounded-xl max-sm:self-start", TONE_TINTS[tone])}>
        <Icon aria-hidden className="size-5.5" />
      </span>
      <div className="min-w-0 flex-1 basis-56">
        <h2 className="text-[1.0625rem] leading-6 font-semibold tracking-tight">
          {atRisk > 0 ? (
            <Link
              href={domainsHref({ problem: "critical", view: "all" })}
              className="underline-offset-2 hover:underline"
            >
              {plural(atRisk, "domain is", "domains are")} at risk
            </Link>
          ) : (
            `No domain is ${doubts.length > 0 ? "known to be " : ""}at risk`
          )}
        </h2>
        <p className="flex flex-wrap gap-x-1.5 leading-6 text-muted">
          {doubts.length === 0 &&
            (atRisk > 0
              ? "Each is being lost or has stopped resolving."
              : "Nothing is being lost, and no deadline has passed.")}
          {doubts.map(({ href, text }) => (
            <Link key={href} href={href} prefetch={false} className="underline-offset-2 hover:text-fg hover:underline">
              {text}.
            </Link>
          ))}
        </p>
      </div>
      {atRisk > 0 && (
        <Button asChild variant="primary" className="max-sm:w-full">
          <Link href="/problems?severity=critical">
            Review {plural(problems.critical, "critical problem")}
            <ArrowRight aria-hidden className="size-3.5" />
          </Link>
        </Button>
      )}
    </div>
  );
}
