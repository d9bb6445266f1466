import * as endpoints from "@/lib/api/endpoints/notifications";
import { handle } from "@/lib/api/handle";
import {
  changeWorkspaceNotifications,
  getWorkspaceNotifications,
} from "@/lib/delivery/notifications/workspace-settings";

export const GET = handle(endpoints.getWorkspaceNotifications, ({ actor }) => getWorkspaceNotifications(actor));
export const PATCH = handle(endpoints.changeWorkspaceNotifications, ({ actor, body }) =>
  changeWorkspaceNotifications(actor, body.rules),
);
