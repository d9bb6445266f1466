export const DELIVERY_STATUSES = ["pending", "succeeded", "failed", "skipped"] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

/** `retrying` is the part of `pending` that has failed at least once. */
export const DELIVERY_STATUS_FILTERS = ["retrying", ...DELIVERY_STATUSES] as const;

export const DELIVERY_ORIGINS = ["live", "replay", "escalation"] as const;
export type DeliveryOrigin = (typeof DELIVERY_ORIGINS)[number];

/** Lower goes first, so a replay of a few events does not wait behind one of thousands. */
export const PRIORITY = { live: 0, replay: 1, largeReplay: 2 } as const;

/** A replay of more events than this is a large one. */
export const SMALL_REPLAY = 100;

/** The cause of a skipped escalation that nobody has missed, and that may be made again. */
export const ESCALATION_WITHDRAWN = "Someone dealt with the event before this escalation got through.";
