import type { EventSource, Outcome } from "@/lib/events/vocabulary";

export const OUTCOME_LABELS: Record<Outcome, string> = {
  pending: "Under way",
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
  import: "CSV import",
  herald: "Raised by Herald",
};

export function eventHref(id: string): string {
  return `/inbox?event=${encodeURIComponent(id)}`;
}
