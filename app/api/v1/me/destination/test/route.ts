import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { personalDestinationId } from "@/lib/delivery/destinations/personal";
import { sendTest } from "@/lib/delivery/destinations/send-test";

export const POST = handle(endpoints.testPersonalDestination, async ({ actor }) =>
  sendTest(actor, await personalDestinationId(actor)),
);
