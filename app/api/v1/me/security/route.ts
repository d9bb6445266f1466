import * as endpoints from "@/lib/api/endpoints/account";
import { handle } from "@/lib/api/handle";
import { describeSecurity } from "@/lib/auth/account/account";

export const GET = handle(endpoints.getSecurity, ({ sessionUser }) => describeSecurity(sessionUser));
