"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Dialog } from "@/components/ui/dialog";
import { FormError } from "@/components/ui/field";
import { toastDone } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import type { ApiDestination } from "@/lib/delivery/destinations/schemas";
import type { RecoverReply } from "@/lib/delivery/replay/schemas";
import { plural } from "@/lib/shared/text/strings";
import { boundsOf, PeriodField, periodOf, problemsOf } from "./period-field";
import { replayQueries } from "./queries";

function Outlook({ missed, groups }: { missed?: RecoverReply; groups: boolean }): ReactNode {
  if (!missed) return <Callout title="Counting…">Nothing is sent until you confirm.</Callout>;
  const { count, retrying } = missed;
  if (count + retrying === 0) return <Callout title="Nothing to recover">It has missed nothing in that time.</Callout>;
  const parts = [
    count > 0 && `${count.toLocaleString("en")} failed or skipped`,
    retrying > 0 && `${retrying.toLocaleString("en")} waiting for a retry`,
  ];
  return (
    <Callout tone="accent" title={`${plural(count + retrying, "event")} to send`}>
      {parts.filter(Boolean).join(", and ")}.{groups && " More than a few are grouped, up to 2,000 in a message."}
    </Callout>
  );
}

export function RecoverDialog({
  destination,
  onClose,
}: {
  destination: ApiDestination;
  onClose: () => void;
}): ReactNode {
  const { id, name, groups } = destination;
  const [period, setPeriod] = useState(() => periodOf("week"));
  const since = boundsOf(period).from;
  const valid = !problemsOf(period);
  const missed = useQuery({ ...replayQueries.missed(id, since), enabled: valid });
  const total = valid && missed.data ? missed.data.count + missed.data.retrying : 0;
  const recover = useMutation({
    mutationFn: () => api("POST /api/v1/destinations/{id}/recover", { params: { id }, body: { since } }),
    onSuccess({ count, retrying }) {
      toastDone(`Sending ${plural(count + retrying, "event")} to ${name}`);
      onClose();
    },
  });
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={`Recover ${name}`}
      description="Sends what it missed, oldest first. What has reached it since is left out, so recovering twice is harmless."
      onSubmit={() => total > 0 && recover.mutate()}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" loading={recover.isPending} disabled={total === 0}>
            Recover {total > 0 && plural(total, "event")}
          </Button>
        </>
      }
    >
      <PeriodField label="Failed or skipped in" value={period} onChange={setPeriod} />
      <div role="status" className="empty:hidden">
        {valid && !missed.error && <Outlook missed={missed.data} groups={groups} />}
      </div>
      <FormError error={recover.error ?? missed.error} />
    </Dialog>
  );
}
