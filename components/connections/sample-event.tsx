"use client";

import { useMutation } from "@tanstack/react-query";
import { FlaskConical } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { eventHref } from "@/components/events/labels";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { FormError } from "@/components/ui/field";
import { api } from "@/lib/api/client";
import { plural } from "@/lib/shared/text/strings";

export function SampleEvent({ connectionId, providerName }: { connectionId: string; providerName: string }): ReactNode {
  const { data, error, isPending, mutate } = useMutation({
    mutationFn: () => api("POST /api/v1/connections/{id}/sample-event", { params: { id: connectionId } }),
  });
  return (
    <div className="flex flex-col gap-3 border-t pt-4">
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <p className="min-w-0 flex-1 basis-56 text-muted">
          See a test event reach the inbox and your destinations. It changes no domain, and does not show that{" "}
          {providerName} can reach Herald.
        </p>
        <Button icon={FlaskConical} loading={isPending} onClick={() => mutate()}>
          Send a sample event
        </Button>
      </div>
      <FormError error={error} />
      {data && (
        <Callout
          role="status"
          tone="success"
          title="The sample event was recorded"
          action={
            <Button size="sm" asChild>
              <Link href={eventHref(data.eventId)}>Open the event</Link>
            </Button>
          }
        >
          {data.destinations > 0
            ? `Herald is sending it to ${plural(data.destinations, "destination")}.`
            : "No destination is set to get it."}
        </Callout>
      )}
    </div>
  );
}
