import type { HttpReply, HttpRequest } from "@/lib/infra/net/http";
import { MINUTE, SECOND } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import { ProviderError } from "../errors";
import { callProvider, jsonOf } from "../shared/call";
import { baseUrlOf } from "../shared/environment";
import { MASK } from "../shared/masking";
import { listOf, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { OpusdnsConfig } from "./config";

const ADDRESSES = { live: "https://api.opusdns.com", sandbox: "https://sandbox.opusdns.com" };

export type Permission = "events:read" | "events:manage" | "domains:read";

interface Token {
  value: string;
  renewAt: number;
}

/** Authenticated calls to one account, and what their failures mean. */
export class OpusdnsApi {
  readonly #config: OpusdnsConfig;
  #token?: Token;
  #signingIn?: Promise<Token>;

  constructor(config: OpusdnsConfig) {
    this.#config = config;
  }

  async call(method: "GET" | "PATCH", path: string): Promise<HttpReply> {
    const { apiKey } = this.#config;
    if (apiKey) return this.#send(method, path, { "x-api-key": apiKey });

    const cached = this.#token && this.#token.renewAt > Date.now() ? this.#token : undefined;
    const { value } = cached ?? (await this.#signIn());
    const reply = await this.#send(method, path, { authorization: `Bearer ${value}` });
    if (reply.status !== 401 || !cached) return reply;
    // A token can end early. Another call may have replaced it already.
    const fresh = this.#token && this.#token !== cached ? this.#token : await this.#signIn();
    return this.#send(method, path, { authorization: `Bearer ${fresh.value}` });
  }

  /** The body of a 200; anything else throws. */
  bodyOf(reply: HttpReply, permission?: Permission): JsonObject {
    if (reply.status !== 200) throw this.failureOf(reply, permission);
    return objectOf(jsonOf("opusdns", reply));
  }

  /** Why `reply` is not the answer that was asked for. A problem sent under HTTP 200 is judged by its own status. */
  failureOf(reply: HttpReply, permission?: Permission): ProviderError {
    const problem = [401, 403].includes(reply.status) ? {} : objectOf(jsonOf("opusdns", reply));
    const status = reply.status === 200 && typeof problem.status === "number" ? problem.status : reply.status;
    if (status === 401) {
      const { apiKey, environment } = this.#config;
      return new ProviderError(
        "credentials",
        `OpusDNS refused the ${apiKey ? "API key" : "client ID and secret"}. Check that the credential has not expired or been revoked, and that it belongs to the ${environment} environment.`,
      );
    }
    if (status === 403) {
      const role = permission
        ? `Give the credential's role the ${permission} permission`
        : "Check the credential's role";
      return new ProviderError(
        "credentials",
        `OpusDNS denied access. ${role} and, if your organization has IP restrictions, allow this server's address.`,
      );
    }
    if (status === 429)
      return new ProviderError("rate_limit", "OpusDNS asked Herald to slow down.", reply.retryAfterMs);
    const message = this.#messageIn(problem);
    if (status >= 400 && status < 500 && status !== 408)
      return new ProviderError("refused", `OpusDNS refused the request (HTTP ${status})${message}.`);
    const what = status >= 400 ? `reported an error (HTTP ${status})` : "sent a reply that Herald did not expect";
    return new ProviderError(
      "unavailable",
      `OpusDNS ${what}${message}. It may be down for a while.`,
      reply.retryAfterMs,
    );
  }

  #messageIn(problem: JsonObject): string {
    let message = textOf(problem.detail) ?? textOf(objectOf(listOf(problem.errors)[0]).msg) ?? textOf(problem.title);
    for (const secret of [this.#config.apiKey, this.#config.clientSecret, this.#token?.value])
      if (secret) message = message?.replaceAll(secret, MASK);
    return message ? `: ${oneLine(message, 200).replace(/\.$/, "")}` : "";
  }

  #send(
    method: HttpRequest["method"],
    path: string,
    headers: Record<string, string>,
    body?: string,
  ): Promise<HttpReply> {
    const url = baseUrlOf(this.#config, ADDRESSES) + path;
    return callProvider("opusdns", { method, url, headers: { accept: "application/json", ...headers }, body });
  }

  /** Concurrent calls share one request. There is no refresh token. */
  #signIn(): Promise<Token> {
    return (this.#signingIn ??= this.#requestToken().finally(() => (this.#signingIn = undefined)));
  }

  async #requestToken(): Promise<Token> {
    this.#token = undefined;
    const { clientId = "", clientSecret = "" } = this.#config;
    const form = new URLSearchParams({
      grant_type: "client_credentials",
      client_id: clientId,
      client_secret: clientSecret,
    });
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    const reply = await this.#send("POST", "/v1/auth/token", headers, form.toString());
    if (reply.status === 422)
      throw new ProviderError("credentials", "OpusDNS refused the client ID. It should start with organization_.");
    const body = this.bodyOf(reply);
    const value = textOf(body.access_token);
    if (!value) throw this.failureOf(reply);
    const lifetime = (Number(body.expires_in) || 3600) * SECOND;
    return (this.#token = { value, renewAt: Date.now() + lifetime - Math.min(MINUTE, lifetime / 2) });
  }
}
