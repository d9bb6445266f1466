"use client";

import { skipToken, useQuery, useQueryClient } from "@tanstack/react-query";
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
import { acknowledgeFilter } from "./acknowledge-filter";
import type { Filter, Target } from "./queries";
import { useAcknowledge } from "./use-acknowledge";

const COUNT_ALL = 10_000_000;
/** How many of the counted events get the note even if a colleague acknowledges them first. */
const NEWEST = 100;

async function countMatching(
  filter: Filter,
  signal: AbortSignal,
): Promise<{ count: number; upTo: number; newestIds: string[] }> {
  // In this order, so that none of the newest arrived after the count.
  const newest = await api("GET /api/v1/events", { query: { ...filter, limit: NEWEST }, signal });
  const { count, position } = await api("GET /api/v1/events/counts", { query: { ...filter, max: COUNT_ALL }, signal });
  return { count, upTo: position, newestIds: newest.data.map(({ id }) => id) };
}

interface AcknowledgeDialogProps {
  target: Target;
  onClose: () => void;
  onDone?: () => void;
}

export function AcknowledgeDialog({ target, onClose, onDone }: AcknowledgeDialogProps): ReactNode {
  const client = useQueryClient();
  const { acknowledge } = useAcknowledge();
  const [note, setNote] = useDraft(`acknowledge-${JSON.stringify(target)}`);
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<unknown>();
  const filter: Filter | undefined = "filter" in target ? { ...target.filter, acknowledged: false } : undefined;
  // Counted once and not kept live: the number that the person agrees to is the number acknowledged.
  const matching = useQuery({
    queryKey: ["to-acknowledge", filter],
    queryFn: filter ? ({ signal }) => countMatching(filter, signal) : skipToken,
    staleTime: Infinity,
    gcTime: 0,
  });
  const count = "ids" in target ? target.ids.length : matching.data?.count;

  /** Whether it went through. The person has been told why if not. */
  async function send(): Promise<boolean> {
    if ("ids" in target) return (await acknowledge({ ...target, note: note.trim() })) !== undefined;
    const { upTo, newestIds } = matching.data ?? {};
    try {
      await acknowledgeFilter(client, { ...target, note: note.trim(), upTo, newestIds });
      return true;
    } catch (error) {
      setFailure(error);
      return false;
    }
  }

  async function submit(): Promise<void> {
    if (!count || busy) return;
    setBusy(true);
    setFailure(undefined);
    const sent = await send();
    setBusy(false);
    if (!sent) return;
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
      {count === 0 && (
        <Callout role="alert" tone="warning" title="Nothing is left to acknowledge">
          Someone else may have acknowledged them. To leave a note, add it to an event or a domain.
        </Callout>
      )}
      <FormError error={failure ?? matching.error} />
    </Dialog>
  );
}
