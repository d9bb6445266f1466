import { requireActor, requireSessionUser, stillHasAccess, type Actor, type SessionUser } from "@/lib/auth/actor";
import { WORKSPACE_HEADER, WORKSPACE_PARAMETER } from "@/lib/shared/request-workspace";
import type { Endpoint } from "./endpoint";

export interface Authenticated {
  actor?: Actor;
  sessionUser?: SessionUser;
}

function namedWorkspace({ headers, url }: Request): string | undefined {
  return headers.get(WORKSPACE_HEADER) || new URL(url).searchParams.get(WORKSPACE_PARAMETER)?.trim() || undefined;
}

/** Given an `earlier` result for the same request, the caller must still be in that workspace. */
export async function authenticate(
  { access, sessionOnly }: Endpoint,
  request: Request,
  earlier?: Authenticated,
): Promise<Authenticated> {
  if (access === "public") return {};
  if (access === "user") return { sessionUser: await requireSessionUser(request.headers) };
  const workspaceId = earlier?.actor?.workspaceId ?? namedWorkspace(request);
  return { actor: await requireActor(request.headers, access, { sessionOnly, workspaceId }) };
}

/** An export is read from the database as fast as it is downloaded, so each part checks access again. */
export function guardDownload(response: Response, { access }: Endpoint, { actor }: Authenticated): Response {
  const isDownload = response.headers.has("content-disposition");
  if (!isDownload || !response.body || !actor || access === "public" || access === "user") return response;
  const guard = new TransformStream<Uint8Array, Uint8Array>({
    async transform(chunk, controller) {
      if (!(await stillHasAccess(actor, access))) throw new Error("The caller lost access during a download.");
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(guard), response);
}
