/** Stands where a destination's id would, for the Inbox column. */
export const INBOX = "inbox";

/** The row for types that the catalogue does not know. */
export const OTHER_TYPES = "*";

export const NOTIFY_ON = ["important", "all", "none"] as const;
export type NotifyOn = (typeof NOTIFY_ON)[number];

/** The state of a cell that nobody set. The inbox counts as `all`. */
export function defaultCell(notifyOn: NotifyOn, entry: { important: boolean }): boolean {
  return notifyOn === "all" || (notifyOn === "important" && entry.important);
}

/** Why a destination, or the inbox, was or was not told of an event. */
export const ROUTING_REASONS = {
  notified: "This type is switched on for it.",
  digest: "Held for its next digest.",
  disabled: "It was switched off, so the delivery was kept as skipped.",
  toggled_off: "This type is switched off for it.",
  not_important: "It takes important events only, and this type is not one.",
  not_chosen: "It takes only the types switched on for it.",
  severity: "Below its minimum severity.",
  other_domain: "The domain matches none of its patterns or tags.",
  muted: "The domain was muted.",
  history: "Imported as history, which notifies nobody.",
  reprocessed: "Found by reprocessing, which sends nothing unless asked.",
  about_itself: "News of a failing destination never goes to that destination.",
} as const;
export type RoutingReason = keyof typeof ROUTING_REASONS;

/** By destination id, and `INBOX`. */
export type Routing = Record<string, RoutingReason>;
