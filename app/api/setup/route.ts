import * as endpoints from "@/lib/api/endpoints/setup";
import { handle } from "@/lib/api/handle";
import { setUp } from "@/lib/auth/workspaces/first-setup";
import { addressOf } from "@/lib/infra/net/peer";

export const POST = handle(endpoints.setUp, ({ body, request }) => setUp(body, addressOf(request.headers)));
