import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { createDestination } from "@/lib/delivery/destinations/destinations";
import { listDestinations } from "@/lib/delivery/destinations/read";

export const GET = handle(endpoints.listDestinations, ({ actor, query }) => listDestinations(actor, query));
export const POST = handle(endpoints.createDestination, ({ actor, body }) => createDestination(actor, body));
