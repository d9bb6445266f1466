import { z } from "zod";
import { notificationMatrix, notificationSettings, ruleChanges } from "@/lib/delivery/notifications/schemas";
import { defineEndpoint } from "../endpoint";
import { idInput } from "@/lib/shared/schemas";

const tag = "Notification settings";

export const getNotificationSettings = defineEndpoint({
  method: "GET",
  path: "/api/v1/connections/{id}/notifications",
  tag,
  summary: "Who is told of each event type",
  access: "viewer",
  response: notificationSettings,
});

export const changeNotificationSettings = defineEndpoint({
  method: "PATCH",
  path: "/api/v1/connections/{id}/notifications",
  tag,
  summary: "Turn event types on or off",
  description: "Takes effect on the next event. A member may change only their personal destination.",
  access: "member",
  body: z.object({ rules: ruleChanges }),
  response: notificationSettings,
});

export const copyNotificationSettings = defineEndpoint({
  method: "POST",
  path: "/api/v1/connections/{id}/notifications/copy",
  tag,
  summary: "Replace the settings with those of another connection to the same provider",
  access: "admin",
  body: z.object({ fromConnectionId: idInput }),
  response: notificationSettings,
});

export const getWorkspaceNotifications = defineEndpoint({
  method: "GET",
  path: "/api/v1/workspace/notifications",
  tag,
  summary: "Who is told of events that have no connection",
  description: "These are alerts about destinations and backups, and events of domains that no provider holds.",
  access: "viewer",
  response: notificationMatrix,
});

export const changeWorkspaceNotifications = defineEndpoint({
  method: "PATCH",
  path: "/api/v1/workspace/notifications",
  tag,
  summary: "Turn events that have no connection on or off",
  description: "Takes effect on the next event. A member may change only their personal destination.",
  access: "member",
  body: z.object({ rules: ruleChanges }),
  response: notificationMatrix,
});
