import type { z } from "zod";
import type { Role } from "@/lib/shared/model/roles";

/** `public`: anyone. `user`: any signed-in browser, even one with no workspace yet. A role: that role or a higher one. */
export type Access = "public" | "user" | Role;

/** One operation. Validation, types, the client and OpenAPI all come from it. */
export interface Endpoint {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** With parameters in braces: `/api/v1/events/{id}`. */
  path: string;
  tag: string;
  summary: string;
  description?: string;
  access: Access;
  /** Closed to API keys. */
  sessionOnly?: boolean;
  query?: z.ZodType;
  body?: z.ZodType;
  /** Takes a file's bytes as its body, up to this many. */
  upload?: number;
  /** The reply passes through this, so a field that is not declared is never sent. */
  response?: z.ZodType;
  /** In place of `response`: the media types of a `Response` that the handler makes itself. */
  produces?: readonly string[];
  /** Default 200. */
  status?: 200 | 201 | 202;
}

export function defineEndpoint<const Declared extends Endpoint>(endpoint: Declared): Declared {
  return endpoint;
}

export type PathParams<Path extends string> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & PathParams<Rest>
  : unknown;
