import * as endpoints from "@/lib/api/endpoints/calendar";
import { handle } from "@/lib/api/handle";
import { getReminders, saveReminders } from "@/lib/portfolio/reminders/settings";

export const GET = handle(endpoints.getReminders, ({ actor }) => getReminders(actor));
export const PUT = handle(endpoints.saveReminders, ({ actor, body }) => saveReminders(actor, body));
