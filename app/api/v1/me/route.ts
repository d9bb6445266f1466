import * as endpoints from "@/lib/api/endpoints/me";
import { handle } from "@/lib/api/handle";
import { describeVisitor } from "@/lib/auth/me";

export const GET = handle(endpoints.getMe, ({ visitor }) => describeVisitor(visitor));
