import type { QueryClient } from "@tanstack/react-query";
import { runInSteps } from "@/components/steps/run-in-steps";
import { toastError } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import { plural } from "@/lib/shared/text/strings";
import type { Filter } from "./queries";

const STEP = 2000;

interface FilterRequest {
  filter: Filter;
  /** The `position` of the count that the person saw. */
  upTo?: number;
  note?: string;
  /** The newest of the events that were counted. They get the note even if a colleague acknowledged them first. */
  newestIds?: string[];
}

/** Acknowledges all that match, with progress and Undo. It rejects if the first step fails or the note is not saved. */
export function acknowledgeFilter(client: QueryClient, { newestIds = [], ...request }: FilterRequest): Promise<void> {
  const { filter, note } = request;
  const refresh = (): Promise<void> => client.invalidateQueries({ queryKey: ["events"] });
  let acknowledgedAt: string | undefined;

  async function keepNote(acknowledged: number): Promise<void> {
    // Those that have the note already get no copy.
    const addToNewest = (): Promise<unknown> => api("POST /api/v1/events/ack", { body: { ids: newestIds, note } });
    if (acknowledged === 0) {
      if (newestIds.length === 0) throw new Error("No event is left to put your note on, so it has not been saved.");
      await addToNewest();
    } else if (newestIds.length > 0) {
      // The step has saved the note. To fail now would leave its events acknowledged, with no Undo.
      await addToNewest().catch((error: unknown) =>
        toastError(error, "Your note is missing from any events that a colleague acknowledged first"),
      );
    }
  }

  const undo = (): Promise<void> =>
    runInSteps({
      label: "Undoing",
      step: (cursor) =>
        api("POST /api/v1/events/unack", {
          body: { filter: { ...filter, acknowledged: undefined }, acknowledgedAt, limit: STEP, cursor },
        }),
      describe: (count) =>
        count === 0 ? "There was nothing to undo" : `Marked ${plural(count, "event")} as unacknowledged`,
      refresh,
    });

  return runInSteps({
    label: "Acknowledging events",
    async step(cursor) {
      const reply = await api("POST /api/v1/events/ack", { body: { ...request, limit: STEP, cursor } });
      acknowledgedAt = reply.acknowledgedAt;
      if (note && !cursor) await keepNote(reply.count);
      return reply;
    },
    describe(count) {
      if (count > 0) return `Acknowledged ${plural(count, "event")}`;
      return note
        ? `Already acknowledged. Your note was added to ${plural(newestIds.length, "event")}`
        : "Already acknowledged";
    },
    refresh,
    undo,
  });
}
