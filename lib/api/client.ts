import type { z } from "zod";
import type { Endpoint, PathParams } from "./endpoint";
import type * as declared from "./endpoints";
import { ApiError, type ErrorCode } from "@/lib/shared/errors";
import { WORKSPACE_HEADER, WORKSPACE_PARAMETER } from "@/lib/shared/request-workspace";

// Types only: the declarations themselves would bring zod into every page.
type Declared = Extract<(typeof declared)[keyof typeof declared], Endpoint>;
type Routes = { [One in Declared as `${One["method"]} ${One["path"]}`]: One };

/** Such as `GET /api/v1/events/{id}`. */
export type Route = keyof Routes;
export type Reply<Name extends Route> = Routes[Name] extends { response: infer Schema extends z.ZodType }
  ? z.output<Schema>
  : never;
export type Body<Name extends Route> = Routes[Name] extends { body: infer Schema extends z.ZodType }
  ? z.input<Schema>
  : Routes[Name] extends { upload: number }
    ? Blob
    : never;
export type Query<Name extends Route> = Routes[Name] extends { query: infer Schema extends z.ZodType }
  ? { [Key in keyof z.input<Schema>]?: z.input<Schema>[Key] | null }
  : never;

export interface Input<Name extends Route> {
  params?: PathParams<Routes[Name]["path"]>;
  query?: Query<Name>;
  body?: Body<Name>;
  signal?: AbortSignal;
}

let pinned: { workspaceId: string; onMismatch: () => void } | undefined;

/** Makes every later request name this workspace, so that none lands in one that another window has switched to. */
export function pinWorkspace(workspaceId: string, onMismatch: () => void): void {
  // On the server, all visitors share this module.
  if (typeof window !== "undefined") pinned = { workspaceId, onMismatch };
}

function buildUrl(route: string, params: unknown, query: unknown): string {
  const path = route
    .slice(route.indexOf(" ") + 1)
    .replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent((params as Record<string, string>)[name] ?? ""));
  const given = Object.entries((query ?? {}) as Record<string, unknown>).filter(
    ([, value]) => value !== undefined && value !== null && value !== "",
  );
  return given.length > 0
    ? `${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`
    : path;
}

/** The address of a call, for links to downloads and streams. */
export function urlOf<Name extends Route>(route: Name, { params, query }: Input<Name> = {}): string {
  return buildUrl(route, params, Object.assign({}, query, { [WORKSPACE_PARAMETER]: pinned?.workspaceId }));
}

interface ErrorBody {
  error?: { code: ErrorCode; message: string; fields?: Record<string, string> };
}

/** Calls the API from a page. It fails with an `ApiError` whose message can be shown as it is. */
export async function api<Name extends Route>(route: Name, input: Input<Name> = {}): Promise<Reply<Name>> {
  const body: unknown = input.body;
  const json = body !== undefined && !(body instanceof Blob);
  const response = await fetch(buildUrl(route, input.params, input.query), {
    method: route.slice(0, route.indexOf(" ")),
    headers: {
      ...(json && { "content-type": "application/json" }),
      ...(pinned && { [WORKSPACE_HEADER]: pinned.workspaceId }),
    },
    body: json ? JSON.stringify(body) : (body as Blob | undefined),
    signal: input.signal,
  }).catch((error: unknown) => {
    throw input.signal?.aborted
      ? error
      : new ApiError("unavailable", "Herald could not be reached. Check your connection and try again.");
  });
  if (response.ok) return (await response.json()) as Reply<Name>;
  const { error } = (await response.json().catch(() => ({}))) as ErrorBody;
  if (error?.code === "workspace_mismatch") pinned?.onMismatch();
  throw new ApiError(
    error?.code ?? "unavailable",
    error?.message ?? `Herald answered with HTTP ${response.status}.`,
    error?.fields,
  );
}
