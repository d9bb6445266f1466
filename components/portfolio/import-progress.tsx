import { useMutation, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Dialog } from "@/components/ui/dialog";
import { FormError } from "@/components/ui/field";
import { Progress } from "@/components/ui/progress";
import { RelativeTime } from "@/components/ui/time";
import { api } from "@/lib/api/client";
import { plural } from "@/lib/shared/text/strings";
import { BillingComparison } from "./billing-comparison";
import { type Import, importQueries } from "./queries";

function describeOutcome({ total, done, unchanged, refused, leftOut }: Import): string {
  const parts = [
    `${plural(done, "row")} imported`,
    done < total && `${(total - done).toLocaleString("en")} not imported`,
    unchanged > 0 && `${unchanged.toLocaleString("en")} already up to date`,
    leftOut > 0 && `${leftOut.toLocaleString("en")} left out`,
    refused > 0 && `${refused.toLocaleString("en")} skipped because of errors`,
  ];
  return `${parts.filter(Boolean).join(", ")}.`;
}

export function ImportProgress({ job, onClose }: { job: Import; onClose: () => void }): ReactNode {
  const client = useQueryClient();
  const stop = useMutation({
    mutationFn: () => api("POST /api/v1/imports/{id}/stop", { params: { id: job.id } }),
    onSuccess: () => client.invalidateQueries(importQueries.latest()),
  });
  const { done, total, finishedAt, fileName } = job;
  const comparison = finishedAt && job.comparison;
  const footer = (
    <>
      {!finishedAt && (
        <Button loading={stop.isPending} onClick={() => stop.mutate()}>
          Stop importing
        </Button>
      )}
      <Button variant="primary" data-autofocus onClick={onClose}>
        {finishedAt ? "Done" : "Continue in the background"}
      </Button>
    </>
  );
  return (
    <Dialog
      open
      onOpenChange={onClose}
      size={comparison ? "xl" : "md"}
      title={comparison ? "Billing comparison" : "Import domains"}
      description={
        <>
          {fileName ?? "A file"}, <RelativeTime value={job.createdAt} />
        </>
      }
      footer={footer}
    >
      {finishedAt ? (
        <Callout
          role="status"
          tone={done < total ? "neutral" : "success"}
          title={done < total ? "Stopped" : "Imported"}
        >
          {describeOutcome(job)}
        </Callout>
      ) : (
        <Progress
          label="Importing"
          value={done}
          max={total}
          detail={`${done.toLocaleString("en")} of ${plural(total, "row")}`}
        />
      )}
      {comparison && <BillingComparison id={job.id} counts={comparison} />}
      <FormError error={stop.error} />
    </Dialog>
  );
}
