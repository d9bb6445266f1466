"use client";

import { useQuery } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { Dialog } from "@/components/ui/dialog";
import { Field, FormError } from "@/components/ui/field";
import { Textarea } from "@/components/ui/input";
import { useDraft } from "@/components/ui/use-draft";
import { api } from "@/lib/api/client";
import { MAX_NOTE } from "@/lib/shared/model/events";
import { plural } from "@/lib/shared/text/strings";
import type { Filter, Target } from "./queries";
import { useAcknowledge } from "./use-acknowledge";

const COUNT_ALL = 10_000_000;

interface AcknowledgeDialogProps {
  target: Target;
  onClose: () => void;
  onDone?: () => void;
}

export function AcknowledgeDialog({ target, onClose, onDone }: AcknowledgeDialogProps): ReactNode {
  const { acknowledge } = useAcknowledge();
  const [note, setNote] = useDraft(`acknowledge-${JSON.stringify(target)}`);
  const [busy, setBusy] = useState(false);
  const [tooLate, setTooLate] = useState(false);
  const filter: Filter | undefined = "filter" in target ? { ...target.filter, acknowledged: false } : undefined;
  // Counted once and not kept live: the number that the person agrees to is the number acknowledged.
  const matching = useQuery({
    queryKey: ["to-acknowledge", filter],
    queryFn: ({ signal }) => api("GET /api/v1/events/counts", { query: { ...filter, max: COUNT_ALL }, signal }),
    enabled: filter !== undefined,
    staleTime: Infinity,
    gcTime: 0,
  });
  const count = "ids" in target ? target.ids.length : matching.data?.count;

  async function submit(): Promise<void> {
    if (!count || busy) return;
    setBusy(true);
    const acknowledged = await acknowledge({ ...target, note: note.trim(), upTo: matching.data?.position });
    setBusy(false);
    if (acknowledged === undefined) return;
    if (filter && acknowledged === 0 && note.trim()) return setTooLate(true);
    setNote("");
    onClose();
    onDone?.();
  }

  return (
    <Dialog
      open
      onOpenChange={onClose}
      size="sm"
      title={count === undefined ? "Acknowledge events" : `Acknowledge ${plural(count, "event")}`}
      description={
        filter &&
        "This acknowledges every event that matches the filter, including those not shown yet. Events that arrive from now on are not included."
      }
      onSubmit={() => void submit()}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" loading={busy || matching.isLoading} disabled={!count}>
            Acknowledge
          </Button>
        </>
      }
    >
      <Field label="Note" optional help="Everyone in the workspace can read it. Nobody is notified.">
        <Textarea
          value={note}
          maxLength={MAX_NOTE}
          placeholder="What was done about it"
          onChange={(event) => setNote(event.target.value)}
          onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && void submit()}
        />
      </Field>
      {tooLate && (
        <Callout role="alert" tone="warning" title="Someone else acknowledged them first">
          Your note has not been saved. Copy it, and add it to an event or a domain.
        </Callout>
      )}
      <FormError error={matching.error} />
    </Dialog>
  );
}
