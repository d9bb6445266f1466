"use client";

import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { RefreshCw, ShieldCheck } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useCan } from "@/components/session/me";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field, FormError } from "@/components/ui/field";
import { Checkbox } from "@/components/ui/input";
import { toastDone, toastError } from "@/components/ui/toast";
import { api, type Body } from "@/lib/api/client";
import { plural } from "@/lib/shared/text/strings";

interface ActionProps {
  selection: Body<"POST /api/v1/messages/verify">;
  label?: string;
  onDone?: () => void;
}

export function ReprocessButton({ selection, label = "Reprocess", onDone }: ActionProps): ReactNode {
  const queryClient = useQueryClient();
  const [open, setOpen] = useState(false);
  const [notify, setNotify] = useState(false);
  const counted = useQuery({
    queryKey: ["reprocess-count", selection],
    queryFn: ({ signal }) => api("POST /api/v1/messages/reprocess", { body: { ...selection, dryRun: true }, signal }),
    enabled: open,
    staleTime: 0,
  });
  const count = counted.data?.count;

  async function reprocess(): Promise<void> {
    const done = await api("POST /api/v1/messages/reprocess", { body: { ...selection, notify } });
    toastDone(`Reprocessing ${plural(done.count, "message")}`);
    void queryClient.invalidateQueries({ queryKey: ["messages"] });
    onDone?.();
  }

  if (!useCan("member")) return null;
  return (
    <>
      <Button
        size="sm"
        icon={RefreshCw}
        onClick={() => {
          setNotify(false);
          setOpen(true);
        }}
      >
        {label}
      </Button>
      <ConfirmDialog
        open={open}
        onOpenChange={setOpen}
        title={count === undefined ? "Reprocess messages?" : `Reprocess ${plural(count, "message")}?`}
        description="Herald reads the stored bytes again, which helps after an upgrade. It makes no duplicate events."
        confirmLabel="Reprocess"
        disabled={!count}
        onConfirm={reprocess}
      >
        <FormError error={counted.error} />
        <Field
          inline
          label="Send notifications"
          help="Their events go to the usual destinations, even those sent before. Otherwise nobody is told."
        >
          <Checkbox checked={notify} onCheckedChange={(checked) => setNotify(checked === true)} />
        </Field>
      </ConfirmDialog>
    </>
  );
}

export function VerifyButton({ selection, label = "Verify again", onDone }: ActionProps): ReactNode {
  const queryClient = useQueryClient();
  const verify = useMutation({
    mutationFn: () => api("POST /api/v1/messages/verify", { body: selection }),
    onError: (error) => toastError(error, "Could not verify again"),
    onSuccess({ count, rejected }) {
      const left = rejected > 0 ? `${plural(rejected, "message is", "messages are")} still rejected.` : undefined;
      if (count > 0) toastDone(`${plural(count, "message")} accepted`, left);
      else toastError(new Error(left ?? "None of these is rejected."), "Nothing was accepted");
      void queryClient.invalidateQueries({ queryKey: ["messages"] });
      void queryClient.invalidateQueries({ queryKey: ["connections"] });
      onDone?.();
    },
  });
  if (!useCan("admin")) return null;
  return (
    <Button size="sm" icon={ShieldCheck} loading={verify.isPending} onClick={() => verify.mutate()}>
      {label}
    </Button>
  );
}
