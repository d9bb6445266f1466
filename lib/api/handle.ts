import type { z } from "zod";
import type { Actor, SessionUser } from "@/lib/auth/actor";
import { log } from "@/lib/infra/runtime/log";
import { settings } from "@/lib/infra/runtime/settings";
import { SECOND } from "@/lib/shared/text/dates";
import { storable } from "@/lib/shared/text/strings";
import { authenticate, guardDownload } from "./access";
import { readBytes, readJsonBody, readQuery } from "./body";
import type { Endpoint, PathParams } from "./endpoint";
import { ApiError, isApiError, parseInput } from "@/lib/shared/errors";
import { requireHttps } from "./headers";

type Caller<Access> = Access extends "public"
  ? unknown
  : Access extends "user"
    ? { sessionUser: SessionUser }
    : { actor: Actor };

export type Call<Declared extends Endpoint> = Caller<Declared["access"]> & {
  request: Request;
  params: PathParams<Declared["path"]>;
  query: Declared extends { query: z.ZodType } ? z.output<Declared["query"]> : undefined;
  body: Declared extends { body: z.ZodType }
    ? z.output<Declared["body"]>
    : Declared extends { upload: number }
      ? Buffer
      : undefined;
};

type Result<Declared extends Endpoint> = Declared extends { response: z.ZodType }
  ? z.input<Declared["response"]>
  : Response;

interface RouteContext {
  params: Promise<Record<string, string>>;
}

export interface RouteHandler {
  (request: Request, context: RouteContext): Promise<Response>;
  endpoint: Endpoint;
}

const NO_STORE = { "cache-control": "no-store" };

/** Browsers say where a request comes from; programs say nothing, and carry no cookie that they did not choose to send. */
export function refuseCrossSite({ headers }: Request): void {
  const site = headers.get("sec-fetch-site");
  const origin = headers.get("origin");
  const ownOrigin = !origin || origin === settings().appUrl || URL.parse(origin)?.host === headers.get("host");
  if (!ownOrigin || site === "cross-site" || site === "same-site") {
    throw new ApiError(
      "forbidden",
      "This request came from another site. If it did not, set APP_URL to the address in your browser.",
    );
  }
}

async function readBody(endpoint: Endpoint, request: Request): Promise<unknown> {
  if (endpoint.upload) return readBytes(request, endpoint.upload);
  return endpoint.body && parseInput(endpoint.body, await readJsonBody(request));
}

function unexpected(err: unknown, endpoint?: Endpoint): ApiError {
  log.error({ err, route: endpoint && `${endpoint.method} ${endpoint.path}` }, "A request failed");
  const code = err instanceof Error && "code" in err ? String(err.code) : "";
  return /^(ECONN|P100|P1017|57P0|080)/.test(code)
    ? new ApiError("unavailable", "Herald cannot reach its database. Try again in a moment.")
    : new ApiError("internal", "Something went wrong in Herald. Its log has the cause.");
}

export function errorResponse(error: unknown, endpoint?: Endpoint): Response {
  const { code, message, fields, status, retryAfterMs } = isApiError(error) ? error : unexpected(error, endpoint);
  const retry = retryAfterMs === undefined ? undefined : { "retry-after": String(Math.ceil(retryAfterMs / SECOND)) };
  return Response.json({ error: { code, message, fields } }, { status, headers: { ...NO_STORE, ...retry } });
}

/** The one way to serve an endpoint: who may call it, what it takes and what it gives are all as declared. */
export function handle<Declared extends Endpoint>(
  endpoint: Declared,
  run: (call: Call<Declared>) => Result<Declared> | Promise<Result<Declared>>,
): RouteHandler {
  const answer = async (request: Request, context: RouteContext): Promise<Response> => {
    try {
      if (endpoint.method !== "GET") refuseCrossSite(request);
      let caller = await authenticate(endpoint, request);
      const params = Object.fromEntries(
        Object.entries((await context.params) ?? {}).map(([name, value]) => [name, storable(value)]),
      );
      const query = endpoint.query && parseInput(endpoint.query, readQuery(new URL(request.url)));
      const body = await readBody(endpoint, request);
      // The sender decides how long a body takes to arrive, and may have lost access meanwhile.
      if (endpoint.body || endpoint.upload) caller = await authenticate(endpoint, request, caller);
      const result = await run({ ...caller, request, params, query, body } as Call<Declared>);
      if (!endpoint.response) return guardDownload(result as Response, endpoint, caller);
      return Response.json(endpoint.response.parse(result), { status: endpoint.status ?? 200, headers: NO_STORE });
    } catch (error) {
      return errorResponse(error, endpoint);
    }
  };
  const handler = async (request: Request, context: RouteContext): Promise<Response> => {
    const response = await answer(request, context);
    requireHttps(response.headers);
    return response;
  };
  return Object.assign(handler, { endpoint });
}
