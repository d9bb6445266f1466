"use client";

import { Check } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { Card } from "@/components/ui/page";
import { Progress } from "@/components/ui/progress";
import type { Overview } from "@/lib/portfolio/overview/schemas";

const STEPS: { key: keyof Overview["setup"]; title: string; text: string; action: string; href: string }[] = [
  {
    key: "connection",
    title: "Connect a provider",
    text: "Add your account at a registrar, and follow its set-up steps.",
    action: "Connect",
    href: "/connections/new",
  },
  {
    key: "event",
    title: "Receive a first event",
    text: "Poll the provider’s queue, or give the provider Herald’s webhook URL.",
    action: "Open connections",
    href: "/connections",
  },
  {
    key: "expiry",
    title: "Add your expiry dates",
    text: "A connection with API access syncs its domains automatically. Paste or import the others.",
    action: "Open domains",
    href: "/domains",
  },
  {
    key: "registry",
    title: "Turn on registry checks",
    text: "Herald sends each domain’s name to its registry, to find its expiry and notice a new registrar or a hold.",
    action: "See what is sent",
    href: "/settings/registry",
  },
  {
    key: "destination",
    title: "Choose where alerts go",
    text: "An email address, a chat room or a webhook of your own.",
    action: "Add a destination",
    href: "/destinations/new",
  },
];

/** Shown until every step is done. With `onHide` it lists only the remaining steps. */
export function Checklist({ setup, onHide }: { setup: Overview["setup"]; onHide?: () => void }): ReactNode {
  const canSetUp = useCan("admin");
  const left = STEPS.filter(({ key }) => !setup[key]);
  if (left.length === 0 || (onHide && !canSetUp)) return null;
  const done = STEPS.length - left.length;

  return (
    <Card flush role="region" aria-label="Set-up">
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2 border-b bg-subtle px-4 py-3">
        <div className="min-w-0 flex-1 basis-48">
          <h2 className="text-base font-semibold">{onHide ? "Finish setting up" : "Welcome to Herald"}</h2>
          {!onHide && (
            <p className="text-muted">
              {canSetUp ? "After these steps" : "Once an admin has finished these steps"}, this page shows which domains
              need attention.
            </p>
          )}
        </div>
        <Progress
          label="Steps done"
          value={done}
          max={STEPS.length}
          detail={`${done} of ${STEPS.length}`}
          className="w-36"
        />
        {onHide && (
          <Button size="sm" variant="ghost" onClick={onHide}>
            Hide
          </Button>
        )}
      </div>
      <ol className="divide-y">
        {(onHide ? left : STEPS).map((step) => (
          <li key={step.key} className="flex flex-wrap items-center gap-x-3.5 gap-y-2 px-4 py-3.5">
            <span
              className={cn(
                "grid size-6 place-items-center rounded-full text-xs font-medium",
                setup[step.key] ? "bg-success-soft text-success" : "border border-line-strong text-muted",
              )}
            >
              {setup[step.key] ? <Check role="img" aria-label="Done" className="size-3.5" /> : STEPS.indexOf(step) + 1}
            </span>
            <div className="min-w-0 flex-1 basis-60">
              <p className="font-medium">{step.title}</p>
              <p className="text-muted">{step.text}</p>
            </div>
            {canSetUp && !setup[step.key] && (
              <Button asChild variant={step === left[0] ? "primary" : "secondary"} className="max-sm:ml-9.5">
                <Link href={step.href}>{step.action}</Link>
              </Button>
            )}
          </li>
        ))}
      </ol>
    </Card>
  );
}
