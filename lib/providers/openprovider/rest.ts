import { HOUR } from "@/lib/shared/text/dates";
import { ProviderError } from "../errors";
import { callProvider, jsonOf } from "../shared/call";
import { baseUrlOf } from "../shared/environment";
import { isObject, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { OpenproviderConfig } from "./config";
import { CODES, failureOf, unexpected, type Answer } from "./failures";

const ADDRESSES = {
  live: "https://api.openprovider.eu/v1beta",
  sandbox: "https://api.sandbox.openprovider.nl/v1beta",
};

/** An hour short of the 48 that a token lasts. */
const TOKEN_LIFETIME = 47 * HOUR;

interface Session {
  token: string;
  resellerId?: string;
  renewAt: number;
}

/** The REST API. It keeps its token, as logging in for every call gets an account blocked. */
export class RestApi {
  readonly config: OpenproviderConfig;
  #session?: Session;
  #loggingIn?: Promise<Session>;

  constructor(config: OpenproviderConfig) {
    this.config = config;
  }

  get baseUrl(): string {
    return baseUrlOf(this.config, ADDRESSES);
  }

  async call(method: "GET" | "PUT", path: string, body?: unknown): Promise<Answer> {
    const cached = this.#cachedSession();
    const answer = await this.#send(method, path, body, cached ?? (await this.#logIn()));
    if (answer.code !== CODES.notAuthenticated || !cached) return answer;
    // The token may have ended early. Another call may have replaced it already.
    const fresh = this.#session && this.#session !== cached ? this.#session : await this.#logIn();
    return this.#send(method, path, body, fresh);
  }

  async get(path: string): Promise<JsonObject> {
    return this.dataOf(await this.call("GET", path));
  }

  dataOf(answer: Answer): JsonObject {
    if (answer.code !== CODES.success) throw failureOf(answer, this.config);
    if (!isObject(answer.data)) throw unexpected("with no data");
    return answer.data;
  }

  async resellerId(): Promise<string> {
    const session = this.#cachedSession() ?? (await this.#logIn());
    session.resellerId ??= textOf((await this.get("/resellers")).id);
    if (!session.resellerId) throw unexpected("with no reseller id");
    return session.resellerId;
  }

  /** The account with its settings. Empty where this login may not see them. */
  async readReseller(): Promise<JsonObject> {
    try {
      return await this.get("/resellers?with_settings=true");
    } catch (error) {
      if (error instanceof ProviderError && error.failure === "refused") return {};
      throw error;
    }
  }

  #cachedSession(): Session | undefined {
    return this.#session && this.#session.renewAt > Date.now() ? this.#session : undefined;
  }

  /** Concurrent calls share one login. */
  #logIn(): Promise<Session> {
    return (this.#loggingIn ??= this.#requestSession().finally(() => (this.#loggingIn = undefined)));
  }

  async #requestSession(): Promise<Session> {
    this.#session = undefined;
    const { username, password } = this.config;
    const data = this.dataOf(await this.#send("POST", "/auth/login", { username, password, ip: "0.0.0.0" }));
    const token = textOf(data.token);
    if (!token) throw unexpected("the login with no token");
    return (this.#session = { token, resellerId: textOf(data.reseller_id), renewAt: Date.now() + TOKEN_LIFETIME });
  }

  async #send(method: "GET" | "POST" | "PUT", path: string, body: unknown, session?: Session): Promise<Answer> {
    const reply = await callProvider("openprovider", {
      method,
      url: this.baseUrl + path,
      headers: {
        accept: "application/json",
        ...(body !== undefined && { "content-type": "application/json" }),
        ...(session && { authorization: `Bearer ${session.token}` }),
      },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    if (reply.status === 401) return { code: CODES.notAuthenticated };
    const { code: given, desc, data } = objectOf(jsonOf("openprovider", reply));
    const code = Number(textOf(given));
    if (!Number.isInteger(code) || (code === CODES.success && reply.status >= 300))
      throw unexpected(`with no result (HTTP ${reply.status})`, reply.retryAfterMs);
    return { code, desc: textOf(desc), data };
  }
}
