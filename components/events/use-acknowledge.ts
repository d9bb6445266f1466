import { useMutation, useMutationState, useQueryClient } from "@tanstack/react-query";
import { useMe } from "@/components/session/me";
import { toastDone, toastError, toastUndo } from "@/components/ui/toast";
import { api } from "@/lib/api/client";
import type { ApiEvent } from "@/lib/core/events/schemas";
import { plural } from "@/lib/shared/text/strings";

interface Request {
  ids: string[];
  note?: string;
  acknowledgedAt?: string;
}

const KEY = "acknowledgement";

interface Acknowledging {
  /** Resolves to how many it acknowledged, or to undefined if the server refused. The person has been told either way. */
  acknowledge: (request: Request) => Promise<number | undefined>;
  unacknowledge: (request: Request) => void;
}

/** For events that were chosen one by one. A whole filter goes through `acknowledgeFilter`. */
export function useAcknowledge(): Acknowledging {
  const client = useQueryClient();
  // Awaited, so that a change counts as pending until the lists show it.
  const refresh = (): Promise<void> => client.invalidateQueries({ queryKey: ["events"] });

  const undoing = useMutation({
    mutationKey: [KEY, "undo"],
    mutationFn: (body: Request) => api("POST /api/v1/events/unack", { body }),
    onSuccess: ({ count }) => {
      toastDone(count === 0 ? "There was nothing to undo" : `Marked ${plural(count, "event")} as unacknowledged`);
      return refresh();
    },
    onError: (error) => toastError(error, "Could not undo the acknowledgement"),
  });

  const acknowledging = useMutation({
    mutationKey: [KEY, "give"],
    mutationFn: (body: Request) => api("POST /api/v1/events/ack", { body }),
    onSuccess: ({ count, acknowledgedAt }, { ids, note }) => {
      if (count === 0) toastDone(note ? "Already acknowledged. Your note was added" : "Already acknowledged");
      else toastUndo(`Acknowledged ${plural(count, "event")}`, () => undoing.mutate({ ids, acknowledgedAt }));
      return refresh();
    },
    onError: (error) => toastError(error, "Could not acknowledge"),
  });

  return {
    acknowledge: (request) =>
      acknowledging.mutateAsync(request).then(
        ({ count }) => count,
        () => undefined,
      ),
    unacknowledge: undoing.mutate,
  };
}

/**
 * Lays the acknowledgements still on their way over an event. The cache is left alone, so a live refresh cannot
 * flicker them away, and a refusal rolls back by no longer being pending.
 */
export function useOptimisticEvent(): <Event extends ApiEvent>(event: Event) => Event {
  const { user } = useMe();
  const pending = useMutationState({
    filters: { mutationKey: [KEY], status: "pending" },
    select: ({ options, state }) => ({
      ...(state.variables as Request),
      at: options.mutationKey?.[1] === "give" ? new Date(state.submittedAt).toISOString() : null,
    }),
  });
  return (event) => {
    const change = pending.findLast(({ ids }) => ids.includes(event.id));
    if (!change || Boolean(change.at) === Boolean(event.acknowledgedAt)) return event;
    return { ...event, acknowledgedAt: change.at, acknowledgedBy: change.at && user.name };
  };
}
