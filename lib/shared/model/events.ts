export const CATEGORIES = [
  "registration",
  "renewal",
  "expiry",
  "transfer_in",
  "transfer_out",
  "deletion",
  "restore",
  "nameservers",
  "registrant",
  "verification",
  "dispute",
  "settings",
  "dns",
  "order",
  "certificate",
  "mailbox",
  "account",
  "test",
  "other",
] as const;
export type Category = (typeof CATEGORIES)[number];

export const CATEGORY_LABELS: Record<Category, string> = {
  registration: "Registration",
  renewal: "Renewal",
  expiry: "Expiry",
  transfer_in: "Transfer in",
  transfer_out: "Transfer out",
  deletion: "Deletion",
  restore: "Restore",
  nameservers: "Name servers",
  registrant: "Registrant",
  verification: "Verification",
  dispute: "Dispute",
  settings: "Settings",
  dns: "DNS",
  order: "Order",
  certificate: "Certificate",
  mailbox: "Mailbox",
  account: "Account",
  test: "Test",
  other: "Other",
};

export const OUTCOMES = ["pending", "succeeded", "failed", "cancelled", "info"] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** In rising order. Critical means that the domain is being lost or stops resolving. */
export const SEVERITIES = ["info", "warning", "critical"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** How a message reached Herald. */
export const MESSAGE_SOURCES = ["webhook", "poll", "email", "upload"] as const;
export type MessageSource = (typeof MESSAGE_SOURCES)[number];

/** Events also come from comparing domain lists (`sync`), a file (`import`), a registry check and Herald itself. */
export const EVENT_SOURCES = [...MESSAGE_SOURCES, "sync", "import", "registry", "herald"] as const;
export type EventSource = (typeof EVENT_SOURCES)[number];

/** One line of an event's facts in plain words. */
export interface Detail {
  label: string;
  value: string;
}

/** Characters in the note of an acknowledgement. */
export const MAX_NOTE = 1000;
