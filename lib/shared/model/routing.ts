/** Stands where a destination's id would, for the Inbox column. */
export const INBOX = "inbox";

/** Stands where a destination's id would, for an alert that is emailed to the workspace's owners. */
export const OWNERS = "owners";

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
  notified: "This event type is turned on for it.",
  digest: "It goes into the next digest.",
  last_resort: "No working destination was set to get this alert, so it was sent here.",
  disabled: "The destination was turned off, so the delivery was skipped.",
  toggled_off: "This event type is turned off for it.",
  not_important: "It gets important events only, and this event is not one.",
  not_chosen: "It gets only the event types that are turned on for it.",
  severity: "The event is below its minimum severity.",
  other_domain: "The domain matches none of its patterns or tags.",
  muted: "The domain was muted.",
  history: "Imported as history, which notifies nobody.",
  reprocessed: "Found by reprocessing, which sends nothing unless asked.",
  merged: "Another event about the same thing was sent in its place.",
  summarised: "A summary was sent in its place.",
  for_others: "It was meant only for an assignee, or for those who get the morning message.",
  about_itself: "An alert about a failing destination is never sent to that destination.",
} as const;
export type RoutingReason = keyof typeof ROUTING_REASONS;

/** Whether it leads to a delivery. For a destination that is turned off, that is a skipped one. */
export function hasDelivery(reason: RoutingReason | undefined): boolean {
  return reason === "notified" || reason === "digest" || reason === "last_resort" || reason === "disabled";
}

/** By destination id, `INBOX` and `OWNERS`. */
export type Routing = Record<string, RoutingReason>;
