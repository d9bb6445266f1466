export const ACK_MODES = ["auto", "manual"] as const;
export type AckMode = (typeof ACK_MODES)[number];

export const DEFAULT_POLL_SECONDS = 60;
export const MAX_POLL_SECONDS = 86_400;
