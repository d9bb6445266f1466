"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { useState, type ReactNode } from "react";
import { destinationQueries } from "@/components/destinations/queries";
import { useMaySend } from "@/components/destinations/use-may-send";
import type { Target } from "@/components/events/queries";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Dialog } from "@/components/ui/dialog";
import { FormError } from "@/components/ui/field";
import { SkeletonRows } from "@/components/ui/states";
import { toastDone } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { SMALL_REPLAY } from "@/lib/shared/model/deliveries";
import type { ApiDestination } from "@/lib/delivery/destinations/schemas";
import { plural } from "@/lib/shared/text/strings";
import { DestinationChoice } from "./destination-choice";
import { boundsOf, PeriodField, periodOf, problemsOf } from "./period-field";
import { replayQueries } from "./queries";
import { ProgressDialog } from "./replay-progress";

interface ReplayDialogProps {
  /** Left out, the dialog asks for a time range. */
  target?: Target;
  /** Selected from the start. */
  destinationId?: string;
  onClose: () => void;
}

function Advice({
  count,
  receivers,
  usual,
}: {
  count: number;
  receivers: ApiDestination[];
  usual: boolean;
}): ReactNode {
  if (count === 0) return <Callout role="status">No events match.</Callout>;
  if (usual && receivers.length === 0)
    return (
      <Callout role="status">
        No destination takes {count === 1 ? "this event" : "these events"} by its settings. Pick some under Choose.
      </Callout>
    );
  const script = receivers.find(({ kind, groups }) => kind === "email" && !groups);
  if (script && count > SMALL_REPLAY)
    return (
      <Callout tone="warning">
        {script.name} takes JSON for a script, so it gets a separate email for every event.
      </Callout>
    );
  if (count <= 3 || !receivers.some(({ groups }) => groups)) return null;
  return <p className="text-xs text-muted">Email and chat get them grouped, up to 2,000 in a message.</p>;
}

function NoDestinations(): ReactNode {
  const action = (
    <Button size="sm" asChild>
      <Link href="/destinations">Go to destinations</Link>
    </Button>
  );
  return (
    <Callout title="No destination is turned on" action={action}>
      A replay needs a destination that is turned on.
    </Callout>
  );
}

export function ReplayDialog({ target, destinationId, onClose }: ReplayDialogProps): ReactNode {
  const [period, setPeriod] = useState(() => periodOf("day"));
  const [chosen, setChosen] = useState(destinationId ? [destinationId] : undefined);
  const selection = target ?? { filter: boundsOf(period) };
  const valid = !problemsOf(period);
  const outlook = useQuery({ ...replayQueries.count(selection), enabled: valid });
  const all = useQuery(destinationQueries.list());
  const maySend = useMaySend();
  const destinations = all.data?.filter(maySend);
  const { count = 0, position, destinations: shares = [] } = outlook.data ?? {};
  const receivers = destinations?.filter(({ id }) => (chosen ?? shares.map((share) => share.id)).includes(id)) ?? [];
  const ready = count > 0 && receivers.length > 0;
  const replay = useMutation({
    mutationFn: () =>
      api("POST /api/v1/events/replay", { body: { ...selection, destinationIds: chosen, upTo: position } }),
    onSuccess(started) {
      if (started.replayId && started.count > SMALL_REPLAY) return;
      toastDone(started.replayId ? `Replaying ${plural(started.count, "event")}` : "There was nothing to send");
      onClose();
    },
  });

  if (replay.data?.replayId && replay.data.count > SMALL_REPLAY)
    return <ProgressDialog id={replay.data.replayId} title="Replay started" onClose={onClose} />;
  const error = replay.error ?? outlook.error ?? all.error;
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={outlook.data ? `Replay ${plural(count, "event")}` : "Replay events"}
      description={`Sends ${count === 1 ? "it again" : "them again, oldest first"}, marked as a replay. Domains and acknowledgements stay as they are.`}
      onSubmit={() => ready && replay.mutate()}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" loading={replay.isPending} disabled={!ready}>
            Replay
          </Button>
        </>
      }
    >
      {!target && <PeriodField label="Events that happened in" value={period} onChange={setPeriod} withEnd />}
      {destinations?.length === 0 && <NoDestinations />}
      {(outlook.isLoading || all.isLoading) && <SkeletonRows rows={3} />}
      {outlook.data && destinations && destinations.length > 0 && (
        <>
          <DestinationChoice destinations={destinations} shares={shares} chosen={chosen} onChange={setChosen} />
          <Advice count={count} receivers={receivers} usual={!chosen} />
        </>
      )}
      <FormError error={error} />
    </Dialog>
  );
}
