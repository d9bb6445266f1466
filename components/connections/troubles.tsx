"use client";

import Link from "next/link";
import type { ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import type { HealthIssue } from "@/lib/ingest/connections/schemas";
import type { Connection } from "./queries";

const TITLES: Record<HealthIssue["kind"], string> = {
  credentials_failing: "The provider refuses the credentials",
  provider_unreachable: "Calls to the provider keep failing",
  poll_failed: "The last call failed, and Herald will try again",
  webhooks_refused: "Webhooks are being refused",
  webhook_suppressed: "The webhook is suppressed",
  webhook_lost: "The webhook is gone",
  mailbox_failing: "Event emails are not being read",
  queue_blocked: "The queue is blocked",
  acks_failing: "Events are stuck on the provider’s queue",
  worker_behind: "Herald is behind",
  unusual_silence: "Unusually quiet",
};

function remedyOf(kind: HealthIssue["kind"], id: string, isAdmin: boolean): [label: string, href: string] | undefined {
  if (kind === "credentials_failing" && isAdmin) return ["Edit settings", `/connections/${id}?tab=settings`];
  if (kind === "webhooks_refused") return ["Review them", `/messages?connectionId=${id}&status=rejected`];
  if (kind === "queue_blocked") return ["Open the inbox", `/inbox?connectionId=${id}`];
  if (kind === "unusual_silence") return ["See what last arrived", `/notifications?connection=${id}`];
  return undefined;
}

export function Troubles({ connection: { id, health } }: { connection: Connection }): ReactNode {
  const isAdmin = useCan("admin");
  return health.troubles.map(({ kind, status, cause }) => {
    const [label, href] = remedyOf(kind, id, isAdmin) ?? [];
    const action = href && (
      <Button size="sm" asChild>
        <Link href={href}>{label}</Link>
      </Button>
    );
    return (
      <Callout key={kind} tone={status === "failing" ? "danger" : "warning"} title={TITLES[kind]} action={action}>
        {cause}
      </Callout>
    );
  });
}
