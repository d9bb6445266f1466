export const DESTINATION_KINDS = ["email", "webhook", "passthrough", "slack", "teams", "discord", "ntfy"] as const;
export type DestinationKindId = (typeof DESTINATION_KINDS)[number];

export const KIND_NAMES: Record<DestinationKindId, string> = {
  email: "Email",
  webhook: "Webhook",
  passthrough: "Pass-through webhook",
  slack: "Slack",
  teams: "Microsoft Teams",
  discord: "Discord",
  ntfy: "ntfy",
};
