import * as endpoints from "@/lib/api/endpoints/notifications";
import { handle } from "@/lib/api/handle";
import { copyNotificationSettings } from "@/lib/delivery/notifications/settings";

export const POST = handle(endpoints.copyNotificationSettings, ({ actor, params, body }) =>
  copyNotificationSettings(actor, params.id, body.fromConnectionId),
);
