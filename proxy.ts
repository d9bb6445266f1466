import { randomBytes } from "node:crypto";
import { NextResponse, type NextRequest } from "next/server";
import { pagePolicy, requireHttps } from "@/lib/api/headers";
import { PATH_HEADER } from "@/lib/shared/return-path";

/** The headers of a page that are not known at build time. The fixed ones are in bin/security-headers.js. */
export function proxy(request: NextRequest): NextResponse {
  const policy = pagePolicy(randomBytes(16).toString("base64"));
  // Next finds the nonce for its own scripts in the request's copy of the policy.
  const headers = new Headers(request.headers);
  headers.set("content-security-policy", policy);
  headers.set(PATH_HEADER, request.nextUrl.pathname + request.nextUrl.search);
  const response = NextResponse.next({ request: { headers } });
  response.headers.set("content-security-policy", policy);
  requireHttps(response.headers);
  return response;
}

// Not the API: Next buffers the body of a request that comes through here, and cuts it off at 10 MB.
export const config = { matcher: "/((?!api/|_next/static/).*)" };
