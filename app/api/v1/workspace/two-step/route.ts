import * as endpoints from "@/lib/api/endpoints/workspace";
import { handle } from "@/lib/api/handle";
import { requireTwoStep } from "@/lib/auth/members/workspaces";

export const PUT = handle(endpoints.requireTwoStep, ({ actor, body }) => requireTwoStep(actor, body.required));
