import { MESSAGE_SOURCES, type EventSource, type Outcome } from "@/lib/shared/model/events";

export const OUTCOME_LABELS: Record<Outcome, string> = {
  pending: "In progress",
  succeeded: "Succeeded",
  failed: "Failed",
  cancelled: "Cancelled",
  info: "Notice",
};

export const SOURCE_LABELS: Record<EventSource, string> = {
  webhook: "Webhook",
  poll: "Polling",
  email: "Email",
  upload: "Upload",
  sync: "Found by sync",
  import: "File or by hand",
  registry: "Found at the registry",
  herald: "Raised by Herald",
};

/** As a `source` filter: whatever a provider itself reported. */
export const FROM_PROVIDER = MESSAGE_SOURCES.join();

export function eventHref(id: string): string {
  return `/inbox?event=${encodeURIComponent(id)}`;
}
