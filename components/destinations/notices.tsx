"use client";

import { useQuery } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { SecretReveal } from "@/components/ui/copy";
import { Dialog } from "@/components/ui/dialog";
import type { TestResult } from "@/lib/delivery/destinations/schemas";
import { oneLine } from "@/lib/shared/text/strings";
import { MailServerDialog } from "./mail-server-form";
import { destinationQueries } from "./queries";

/** Nothing while there is a mail server. */
export function NoMailServer(): ReactNode {
  const { data } = useQuery(destinationQueries.kinds());
  const isAdmin = useCan("admin");
  const [setting, setSetting] = useState(false);
  if (data?.hasMailServer !== false) return null;
  const action = isAdmin && (
    <Button size="sm" onClick={() => setSetting(true)}>
      Set a mail server
    </Button>
  );
  return (
    <Callout tone="warning" title="Herald has no mail server yet" action={action}>
      No email is sent until {isAdmin ? "you set one" : "an admin sets one"}. Waiting email is retried for a day.
      {setting && <MailServerDialog onClose={() => setSetting(false)} />}
    </Callout>
  );
}

export function TestOutcome({ result: { ok, status, reply, error, durationMs } }: { result: TestResult }): ReactNode {
  return (
    <Callout role="status" tone={ok ? "success" : "danger"} title={ok ? "The test was delivered" : "The test failed"}>
      {error ?? `Accepted${status ? ` with ${status}` : ""} in ${durationMs.toLocaleString("en")} ms.`}
      {reply?.trim() && <code className="mt-1 block text-xs">{oneLine(reply, 300)}</code>}
    </Callout>
  );
}

export function SecretDialog({ secret, onDone }: { secret: string; onDone: () => void }): ReactNode {
  const footer = (
    <Button variant="primary" onClick={onDone}>
      Done
    </Button>
  );
  return (
    <Dialog open onOpenChange={onDone} title="Signing secret" footer={footer}>
      <SecretReveal value={secret} label="signing secret">
        Your receiver checks each request with it, using any Standard Webhooks library.
      </SecretReveal>
    </Dialog>
  );
}
