"use client";

import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { destinationQueries } from "@/components/destinations/queries";
import { useMe } from "@/components/session/me";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Progress } from "@/components/ui/progress";
import { QueryState, SkeletonRows } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { maySendTo } from "@/lib/shared/model/destination-access";
import type { ApiReplay } from "@/lib/delivery/replay/schemas";
import { plural } from "@/lib/shared/text/strings";
import { replayQueries } from "./queries";

const NAMED = 3;

function tallyOf({ deliveries: { succeeded, pending, failed, skipped } }: ApiReplay): string {
  return Object.entries({ delivered: succeeded, waiting: pending, failed, skipped })
    .filter(([word, count]) => count > 0 || word === "delivered")
    .map(([word, count]) => `${count.toLocaleString("en")} ${word}`)
    .join(" · ");
}

/** Until every event is queued, the deliveries to come are estimated from those so far. */
function percentOf({ deliveries: { succeeded, pending, failed, skipped }, queued, count }: ApiReplay): number {
  const ended = succeeded + failed + skipped;
  return ended && Math.min(99, (100 * Math.min(1, queued / count) * ended) / (ended + pending));
}

/** What a replay is and how far it has got, with Cancel while it runs. */
export function ReplayProgress({ replay }: { replay: ApiReplay }): ReactNode {
  const { id, kind, status, count, destinationIds, requestedBy, createdAt } = replay;
  const client = useQueryClient();
  const { user, workspace } = useMe();
  const { data: known } = useQuery(destinationQueries.list());
  const targets = known?.filter((one) => destinationIds.includes(one.id)) ?? [];
  const cancel = useMutation({
    mutationFn: () => api("POST /api/v1/replays/{id}/cancel", { params: { id } }),
    onSuccess: () => client.invalidateQueries({ queryKey: ["deliveries"] }),
    onError: (error) => toastError(error, "Could not cancel"),
  });
  const mayCancel = targets.some((target) => maySendTo({ role: workspace.role, userId: user.id }, target));
  const names =
    targets.length > NAMED ? plural(targets.length, "destination") : targets.map(({ name }) => name).join(", ");
  return (
    <div className="flex flex-col gap-2">
      <div className="flex items-start justify-between gap-3">
        <div className="min-w-0 wrap-anywhere">
          <Link href={`/deliveries?replayId=${id}`} className="font-medium hover:underline">
            {kind === "recovery" ? "Recovery" : "Replay"} of {plural(count, "event")}
            {names && ` to ${names}`}
          </Link>
          <p className="text-xs text-muted">
            {requestedBy} · <RelativeTime value={createdAt} />
            {status !== "running" && ` · ${tallyOf(replay)}`}
          </p>
        </div>
        {status !== "running" && <Badge>{status === "finished" ? "Finished" : "Cancelled"}</Badge>}
        {status === "running" && mayCancel && (
          <Button size="sm" loading={cancel.isPending} onClick={() => cancel.mutate()}>
            Cancel {kind}
          </Button>
        )}
      </div>
      {status === "running" && <Progress label={tallyOf(replay)} value={percentOf(replay)} />}
    </div>
  );
}

/** Takes the place of the dialog that started a large replay. */
export function ProgressDialog({ id, title, onClose }: { id: string; title: string; onClose: () => void }): ReactNode {
  const replay = useQuery(replayQueries.one(id));
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={title}
      description="It continues if you close this. You can follow or cancel it under Deliveries."
      footer={<Button onClick={onClose}>Done</Button>}
    >
      <QueryState query={replay} loading={<SkeletonRows rows={2} />}>
        {(data) => <ReplayProgress replay={data} />}
      </QueryState>
    </Dialog>
  );
}
