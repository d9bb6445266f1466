import type { z } from "zod";
import type { HttpReply, HttpRequest } from "@/lib/infra/net/http";
import { ProviderError } from "../errors";
import { callProvider, jsonOf } from "../shared/call";
import { baseUrlOf } from "../shared/environment";
import { because } from "../shared/meaning";
import { MASK } from "../shared/masking";
import { listOf, objectOf, textOf } from "../shared/payload";
import type { DnsimpleConfig } from "./config";
import { maskUrl } from "./objects";

const ADDRESSES = { live: "https://api.dnsimple.com", sandbox: "https://api.sandbox.dnsimple.com" };

export type Credentials = DnsimpleConfig & { accessToken: string };

/** DNSimple's error message, with any URL or token in it masked. */
function errorMessageIn(reply: HttpReply, accessToken: string): string {
  const body = objectOf(reply.body.length > 0 ? jsonOf("dnsimple", reply) : undefined);
  const problems = Object.entries(objectOf(body.errors)).flatMap(([field, messages]) =>
    listOf(messages).map((message) => `${field} ${textOf(message) ?? "is not valid"}`),
  );
  const words = problems.join(", ") || (textOf(body.message) ?? "");
  return words.replaceAll(accessToken, MASK).replace(/https?:\/\/\S+/g, maskUrl);
}

function failureOf(reply: HttpReply, { accessToken }: Credentials): ProviderError {
  const { status } = reply;
  if (status === 401)
    return new ProviderError(
      "credentials",
      "DNSimple does not accept the access token. Check the token and the environment: live and sandbox have separate tokens.",
    );
  if (status === 402)
    return new ProviderError(
      "credentials",
      "DNSimple says that the account is unpaid. Pay it at DNSimple, then test again.",
    );
  const message = errorMessageIn(reply, accessToken);
  if (status === 403)
    return new ProviderError(
      "credentials",
      `${because("The DNSimple access token lacks a permission", message)}. Use a token that has it.`,
    );
  if (status === 404)
    return new ProviderError(
      "refused",
      "DNSimple answered “not found” (HTTP 404). Check the account id and the API address.",
    );
  if (status === 412)
    return new ProviderError("refused", `${because("The DNSimple plan does not include this feature", message)}.`);
  if (status >= 400 && status < 500)
    return new ProviderError("refused", `${because(`DNSimple refused the request (HTTP ${status})`, message)}.`);
  return new ProviderError(
    "unavailable",
    `DNSimple answered HTTP ${status}. It may be down for a while.`,
    reply.retryAfterMs,
  );
}

/** One call. A 404 is given back, as it is an answer for some callers; every other failure throws. */
export async function call(
  credentials: Credentials,
  method: HttpRequest["method"],
  path: string,
  body?: object,
): Promise<HttpReply> {
  const reply = await callProvider("dnsimple", {
    method,
    // DNSimple's manual writes the address with /v2, and its client libraries without.
    url: `${baseUrlOf(credentials, ADDRESSES).replace(/\/v2$/, "")}/v2${path}`,
    headers: {
      authorization: `Bearer ${credentials.accessToken}`,
      accept: "application/json",
      ...(body && { "content-type": "application/json" }),
    },
    body: body && JSON.stringify(body),
  });
  if (reply.status >= 300 && reply.status !== 404) throw failureOf(reply, credentials);
  // A gateway's page, under 200 or 404, must not pass for an answer.
  if (reply.status !== 204) jsonOf("dnsimple", reply);
  return reply;
}

export function parse<Shape>(credentials: Credentials, reply: HttpReply, schema: z.ZodType<Shape>): Shape {
  if (reply.status === 404) throw failureOf(reply, credentials);
  const parsed = schema.safeParse(jsonOf("dnsimple", reply));
  if (parsed.success) return parsed.data;
  throw new ProviderError(
    "unavailable",
    "DNSimple's reply is not in the form that its API documents. Try again later.",
  );
}
