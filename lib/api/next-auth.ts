import type { NextApiRequest, NextApiResponse } from "next";
import NextAuth from "next-auth";
import { readBytes } from "./body";
import { notFound } from "@/lib/shared/errors";
import { errorResponse, refuseCrossSite } from "./handle";
import { log } from "@/lib/infra/runtime/log";
import { settings } from "@/lib/infra/runtime/settings";
import { messageOf, storable } from "@/lib/shared/text/strings";
import { findSessionUser } from "@/lib/auth/actor";
import { parseCookies } from "@/lib/auth/sessions/cookie";
import { refuseOutsideProvider } from "@/lib/auth/sign-in/oidc-provider";
import { authOptions } from "@/lib/auth/sign-in/next-auth-options";
import { endSession } from "@/lib/auth/sessions/sessions";

const MAX_FORM_BYTES = 16 * 2 ** 10;
/** Not `_log`, which lets anyone write to the server's log. */
const ACTIONS = ["providers", "csrf", "session", "signin", "signout", "callback", "error"];

async function readForm(request: Request): Promise<Record<string, string>> {
  const form = new URLSearchParams((await readBytes(request, MAX_FORM_BYTES)).toString("utf8"));
  return Object.fromEntries([...form].map(([name, value]) => [name, storable(value)]));
}

/** Through next-auth's plain request interface, since its route handler reads a body of any size. */
async function runNextAuth(request: Request, nextauth: string[], body: Record<string, string>): Promise<Response> {
  // The only way to tell next-auth its address. Without it, it could take one from the request's headers.
  process.env.NEXTAUTH_URL = settings().appUrl;
  const incoming = {
    method: request.method,
    headers: {},
    cookies: parseCookies(request.headers),
    query: { ...Object.fromEntries(new URL(request.url).searchParams), nextauth },
    body,
  };
  const headers = new Headers({ "cache-control": "no-store" });
  let status = 200;
  let content: unknown;
  const outgoing = {
    status: (code: number) => ((status = code), outgoing),
    getHeader: () => undefined,
    setHeader: (name: string, value: string | string[]) =>
      name === "Set-Cookie" ? headers.append(name, String(value)) : headers.set(name, String(value)),
    json: (value: unknown) => (content = value),
    send: (value: unknown) => (content = value),
    end: () => undefined,
  };
  await NextAuth(
    incoming as unknown as NextApiRequest,
    outgoing as unknown as NextApiResponse,
    await authOptions(request.headers),
  );
  return content === undefined ? new Response(null, { status, headers }) : Response.json(content, { status, headers });
}

async function route(request: Request): Promise<Response> {
  const path = new URL(request.url).pathname.split("/").slice(3);
  const [action = "", provider] = path;
  if (!ACTIONS.includes(action)) throw notFound("address");
  const posted = request.method === "POST";
  if (posted) refuseCrossSite(request);
  const body = posted ? await readForm(request) : {};
  try {
    if (provider === "oidc") await refuseOutsideProvider();
  } catch (error) {
    log.warn({ cause: messageOf(error) }, "The identity provider was not contacted");
    const url = `${settings().appUrl}/sign-in?error=failed`;
    return body.json ? Response.json({ url }) : Response.redirect(url);
  }
  // Here rather than in next-auth's event, which would report a sign-out even if the session could not be ended.
  const leaving = posted && action === "signout" && (await findSessionUser(request.headers));
  if (leaving) await endSession(leaving, leaving.sessionId);
  return runNextAuth(request, path, body);
}

/** Everything under /api/auth. */
export function handleAuth(request: Request): Promise<Response> {
  return route(request).catch((error: unknown) => errorResponse(error));
}
