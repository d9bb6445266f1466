import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { sendTest } from "@/lib/delivery/destinations/send-test";

export const POST = handle(endpoints.testDestination, ({ actor, params }) => sendTest(actor, params.id));
