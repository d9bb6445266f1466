export const DESTINATION_KINDS = [
  "email",
  "webhook",
  "passthrough",
  "slack",
  "teams",
  "discord",
  "ntfy",
  "telegram",
] as const;
export type DestinationKindId = (typeof DESTINATION_KINDS)[number];

export const KIND_NAMES: Record<DestinationKindId, string> = {
  email: "Email",
  webhook: "Webhook",
  passthrough: "Pass-through webhook",
  slack: "Slack",
  teams: "Microsoft Teams",
  discord: "Discord",
  ntfy: "ntfy",
  telegram: "Telegram",
};

/** People get bursts and digests as one message. Programs get one message for each event. */
export function isReadByPeople(kind: DestinationKindId, config: Record<string, unknown>): boolean {
  return kind === "email" ? config.format !== "json" : kind !== "webhook" && kind !== "passthrough";
}

export const SCHEDULES = ["instant", "hourly", "daily"] as const;
export type Schedule = (typeof SCHEDULES)[number];

/** `paused`: Herald turned it off. `disabled`: a person did. `idle`: nothing has been sent yet. */
export const DESTINATION_STATUSES = ["healthy", "idle", "failing", "paused", "disabled"] as const;
export type DestinationStatus = (typeof DESTINATION_STATUSES)[number];
