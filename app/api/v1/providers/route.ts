import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { describeProviders } from "@/lib/ingest/connections/describe-providers";

export const GET = handle(endpoints.listProviders, () => describeProviders());
