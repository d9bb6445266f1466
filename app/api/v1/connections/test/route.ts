import * as endpoints from "@/lib/api/endpoints/connections";
import { handle } from "@/lib/api/handle";
import { testSettings } from "@/lib/connections/try-out";

export const POST = handle(endpoints.testConnectionSettings, ({ body }) => testSettings(body));
