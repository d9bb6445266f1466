import * as endpoints from "@/lib/api/endpoints/registry";
import { handle } from "@/lib/api/handle";
import { getRegistryProgress } from "@/lib/portfolio/registry/progress";

export const GET = handle(endpoints.getRegistryProgress, ({ actor }) => getRegistryProgress(actor));
