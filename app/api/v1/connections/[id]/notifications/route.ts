import * as endpoints from "@/lib/api/endpoints/notifications";
import { handle } from "@/lib/api/handle";
import { changeNotificationSettings, getNotificationSettings } from "@/lib/delivery/notifications/settings";

export const GET = handle(endpoints.getNotificationSettings, ({ actor, params }) =>
  getNotificationSettings(actor, params.id),
);
export const PATCH = handle(endpoints.changeNotificationSettings, ({ actor, params, body }) =>
  changeNotificationSettings(actor, params.id, body.rules),
);
