import * as endpoints from "@/lib/api/endpoints/workspace";
import { handle } from "@/lib/api/handle";
import { requireTwoStep } from "@/lib/auth/workspaces/workspaces";

export const PUT = handle(endpoints.requireTwoStep, ({ actor, body }) => requireTwoStep(actor, body.required));
