export const MESSAGE_STATUSES = ["pending", "processed", "unreadable", "rejected"] as const;
export type MessageStatus = (typeof MESSAGE_STATUSES)[number];
