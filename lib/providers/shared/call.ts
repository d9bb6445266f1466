import { NetworkError, send, type HttpReply, type HttpRequest } from "@/lib/infra/net/http";
import { HOUR, toInstant } from "@/lib/shared/text/dates";
import { ProviderError } from "../errors";
import { SENDER_NAMES, type ProviderId } from "@/lib/shared/model/providers";
import { parseJson, TooManyValuesError } from "@/lib/infra/text/json";

/** Some providers give the Unix time at which the hourly quota refills, and no `Retry-After`. */
function untilReset(reply: HttpReply): number | undefined {
  const reset = toInstant(reply.headers["x-ratelimit-reset"]);
  return reset && Math.min(Math.max(reset.getTime() - Date.now(), 0), HOUR);
}

/** One request to a provider. Network failures and 429 become a `ProviderError`; every other reply is the caller's to judge. */
export async function callProvider(
  provider: ProviderId,
  request: HttpRequest,
  networkAdvice: string = "",
): Promise<HttpReply> {
  const name = SENDER_NAMES[provider];
  let reply: HttpReply;
  try {
    reply = await send(request);
  } catch (error) {
    if (!(error instanceof NetworkError)) throw error;
    if (error.problem === "too_large") throw new ProviderError("unavailable", error.message);
    const advice = error.problem === "blocked" ? "" : networkAdvice;
    throw new ProviderError("unavailable", `Could not reach ${name}. ${error.message} ${advice}`.trim());
  }
  if (reply.status === 429)
    throw new ProviderError(
      "rate_limit",
      `${name} asked Herald to slow down.`,
      reply.retryAfterMs ?? untilReset(reply),
    );
  return reply;
}

/** A reply's JSON. Gateways answer with HTML, even under 200. */
export function jsonOf(provider: ProviderId, reply: HttpReply): unknown {
  try {
    return parseJson(reply.body.toString("utf8"));
  } catch (error) {
    if (error instanceof TooManyValuesError)
      throw new ProviderError("unavailable", `The reply from ${SENDER_NAMES[provider]} is too large. ${error.message}`);
    const what = /^\s*</.test(reply.body.toString("utf8", 0, 100)) ? "a web page" : "something that is not JSON";
    throw new ProviderError(
      "unavailable",
      `${SENDER_NAMES[provider]} answered with ${what} (HTTP ${reply.status}). It may be down for a while.`,
      reply.retryAfterMs,
    );
  }
}
