import type { z } from "zod";

export const ERROR_STATUS = {
  bad_request: 400,
  unauthenticated: 401,
  forbidden: 403,
  totp_required: 403,
  not_found: 404,
  conflict: 409,
  workspace_mismatch: 409,
  too_large: 413,
  invalid: 422,
  rate_limited: 429,
  internal: 500,
  unavailable: 503,
} as const;
export type ErrorCode = keyof typeof ERROR_STATUS;

/** A refusal that the caller may read, on the server and in the browser alike. */
export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly status: number;

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** By path, such as `config.apiKey`. */
    readonly fields?: Record<string, string>,
    readonly retryAfterMs?: number,
  ) {
    super(message);
    this.status = ERROR_STATUS[code];
  }
}

export function isApiError(error: unknown): error is ApiError {
  // By name, as Next's bundles each have their own copy of the class.
  return error instanceof Error && error.name === "ApiError";
}

export function notFound(thing: string): ApiError {
  return new ApiError("not_found", `That ${thing} does not exist.`);
}

export function invalid(fields: Record<string, string>): ApiError {
  const causes = Object.entries(fields).map(([path, message]) => (path ? `${path}: ${message}` : message));
  return new ApiError("invalid", causes.slice(0, 3).join(" "), fields);
}

/** `value` as `schema` reads it, or a 422 that names each wrong field, under `prefix` where one is given. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  prefix?: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issues = result.error.issues
    .slice(0, 50)
    .map(({ path, message }): [string, string] => [[...(prefix ? [prefix] : []), ...path].join("."), message]);
  // The first complaint about a field is the most basic one.
  throw invalid(
    Object.fromEntries(issues.filter(([path], index) => issues.findIndex(([other]) => other === path) === index)),
  );
}
