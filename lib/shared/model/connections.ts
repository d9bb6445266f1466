export const ACK_MODES = ["auto", "manual"] as const;
export type AckMode = (typeof ACK_MODES)[number];

export const DEFAULT_POLL_SECONDS = 60;
export const MAX_POLL_SECONDS = 86_400;

/**
 * Herald's webhook, as the provider's API shows it.
 * - `off`: not there. `lost`: it was there, and something other than Herald removed or replaced it.
 * - `stale`: the provider still has the URL or secrets from before a rotation.
 */
export const WEBHOOK_STATES = ["registered", "suppressed", "stale", "lost", "off"] as const;
export type WebhookState = (typeof WEBHOOK_STATES)[number];

export const HISTORY_CHOICES = ["keep", "remove"] as const;
export type HistoryChoice = (typeof HISTORY_CHOICES)[number];

/** How long the old URL or secrets are accepted after a rotation. */
export const OVERLAP_HOURS = 24;

/** `waiting`: nothing is wrong, but nothing shows yet that it works. */
export const HEALTH_STATUSES = ["healthy", "delayed", "failing", "waiting", "paused"] as const;
export type HealthStatus = (typeof HEALTH_STATUSES)[number];

/** Each raises the event `herald.<kind>`. */
export const ALERT_KINDS = [
  "credentials_failing",
  "provider_unreachable",
  "webhooks_refused",
  "webhook_suppressed",
  "webhook_lost",
  "mailbox_failing",
  "queue_blocked",
  "unusual_silence",
] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

export const ARRIVAL_DAYS = 14;
