"use client";

import { useQuery } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { StatusDot } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { fieldErrors } from "@/components/ui/errors";
import { FormError } from "@/components/ui/field";
import { RelativeTime } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tones";
import { api } from "@/lib/api/client";
import type { WebhookState } from "@/lib/shared/model/connections";
import { connectionQueries, useConnectionMutation, type Connection } from "./queries";

const STATES: Record<WebhookState, [words: string, tone: Tone]> = {
  registered: ["Switched on", "success"],
  suppressed: ["Suppressed", "danger"],
  stale: ["Being updated", "accent"],
  lost: ["Removed or replaced", "danger"],
  off: ["Switched off", "neutral"],
};

export function TestEvent({ connectionId }: { connectionId: string }): ReactNode {
  const [latest] = useQuery(connectionQueries.latestEvents(connectionId, "test")).data ?? [];
  if (!latest) return null;
  return (
    <p role="status">
      <StatusDot tone="success">
        Test event received <RelativeTime value={latest.receivedAt} className="text-muted" />
      </StatusDot>
    </p>
  );
}

/** Switches Herald's webhook on and off through the provider's API. */
export function Registration({
  connection,
  providerName,
}: {
  connection: Connection;
  providerName: string;
}): ReactNode {
  const { id, webhookState } = connection;
  const [leaving, setLeaving] = useState(false);
  const send = (body: { enabled: boolean; replace?: boolean }): Promise<Connection> =>
    api("PUT /api/v1/connections/{id}/webhook", { params: { id }, body });
  const switchOn = useConnectionMutation(() => send({ enabled: true }));
  const confirmed = useConnectionMutation(send);
  const wouldReplace = "replace" in fieldErrors(switchOn.error);
  const [words, tone] = webhookState ? STATES[webhookState] : ["Not switched on yet", "neutral" as const];
  const on = webhookState !== null && webhookState !== "off" && webhookState !== "lost";
  return (
    <>
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <div className="min-w-0 flex-1 basis-56">
          <StatusDot tone={tone} pulse={webhookState === "stale"} className="font-medium">
            {words}
          </StatusDot>
          <p className="text-muted">
            {on
              ? `${providerName} has Herald’s webhook${webhookState === "suppressed" ? ", but sends nothing to it" : ""}.`
              : `Herald can add its webhook at ${providerName} for you.`}
          </p>
        </div>
        {useCan("admin") &&
          (on ? (
            <Button onClick={() => setLeaving(true)}>Switch webhook off</Button>
          ) : (
            <Button variant="primary" loading={switchOn.isPending} onClick={() => switchOn.mutate()}>
              Switch webhook on
            </Button>
          ))}
      </div>
      {!wouldReplace && <FormError error={switchOn.error} />}
      <ConfirmDialog
        open={wouldReplace}
        onOpenChange={switchOn.reset}
        title="Replace the other webhook?"
        description={`${switchOn.error?.message} To keep sending it events, add it to Herald as a destination.`}
        confirmLabel="Replace it"
        danger
        onConfirm={() => confirmed.mutateAsync({ enabled: true, replace: true })}
      />
      <ConfirmDialog
        open={leaving}
        onOpenChange={setLeaving}
        title="Switch the webhook off?"
        description={`${providerName} stops sending events, and those cannot be fetched later. To delay them, pause the connection instead.`}
        confirmLabel="Switch off"
        danger
        onConfirm={() => confirmed.mutateAsync({ enabled: false })}
      />
    </>
  );
}
