import * as endpoints from "@/lib/api/endpoints/destinations";
import { handle } from "@/lib/api/handle";
import { listKinds } from "@/lib/delivery/destinations/read";

export const GET = handle(endpoints.listDestinationKinds, ({ actor }) => listKinds(actor));
