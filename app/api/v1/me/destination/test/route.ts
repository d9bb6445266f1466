import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { personalDestinationId } from "@/lib/destinations/personal";
import { sendTest } from "@/lib/destinations/try-out";

export const POST = handle(endpoints.testPersonalDestination, async ({ actor }) =>
  sendTest(actor, await personalDestinationId(actor)),
);
