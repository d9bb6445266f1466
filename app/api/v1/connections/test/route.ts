import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { testSettings } from "@/lib/ingest/connections/test-connection";

export const POST = handle(endpoints.testConnectionSettings, ({ body }) => testSettings(body));
