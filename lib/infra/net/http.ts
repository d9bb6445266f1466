import { isIP, type LookupFunction } from "node:net";
import { Agent, buildConnector, request } from "undici";
import { parseJson } from "@/lib/infra/text/json";
import { DAY, SECOND } from "@/lib/shared/text/dates";
import { BlockedAddressError, permittedAddresses } from "./guard";
import { openTunnel, ProxyError, proxyFor } from "./proxy";

export interface HttpRequest {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  url: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
  /** For the whole exchange, body included. Default 30 s. */
  timeoutMs?: number;
  /** Default 16 MB. A longer reply fails, or with `truncate` is cut there. */
  maxBytes?: number;
  truncate?: boolean;
}

export interface HttpReply {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: Buffer;
  retryAfterMs?: number;
}

export type NetworkProblem = "blocked" | "timeout" | "too_large" | "cut_short" | "unreachable";

/** Its message is a sentence for people. It names the host at most, as paths and queries can be secret. */
export class NetworkError extends Error {
  override readonly name = "NetworkError";

  constructor(
    readonly problem: NetworkProblem,
    message: string,
  ) {
    super(message);
  }
}

const guardedLookup: LookupFunction = (hostname, options, callback) => {
  permittedAddresses(hostname).then(
    (ips) =>
      options.all
        ? callback(
            null,
            ips.map((address) => ({ address, family: isIP(address) })),
          )
        : callback(null, ips[0], isIP(ips[0])),
    (error: Error) => callback(error, ""),
  );
};

const connect = buildConnector({ lookup: guardedLookup });

const dispatcher = new Agent({
  connect(options, callback) {
    const proxy = options.protocol === "https:" && proxyFor(options.hostname);
    if (proxy) {
      openTunnel(proxy, options.hostname, options.port || "443").then(
        (httpSocket) => connect({ ...options, httpSocket }, callback),
        (error: Error) => callback(error, null),
      );
      return;
    }
    // Node skips the look-up for a literal address.
    if (!isIP(options.hostname)) return connect(options, callback);
    permittedAddresses(options.hostname).then(
      () => connect(options, callback),
      (error: Error) => callback(error, null),
    );
  },
});

/** `Retry-After` in seconds or as a date, capped at a day. */
export function parseRetryAfter(value: string | string[] | undefined): number | undefined {
  if (typeof value !== "string") return undefined;
  const ms = /^\s*\d+(\.\d+)?\s*$/.test(value) ? Number(value) * SECOND : Date.parse(value) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.min(Math.max(ms, 0), DAY);
}

/** Undefined where the body is not JSON, as with a gateway's error page. */
export function readJson({ body }: HttpReply): unknown {
  try {
    return parseJson(new TextDecoder().decode(body));
  } catch {
    return undefined;
  }
}

/** Says in a sentence why a connection to `host` failed, for any protocol. */
export function toNetworkError(error: unknown, host: string): NetworkError {
  if (error instanceof NetworkError) return error;
  if (error instanceof BlockedAddressError) return new NetworkError("blocked", error.message);
  if (error instanceof ProxyError) return new NetworkError("unreachable", error.message);
  const code = error instanceof Error && "code" in error ? String(error.code) : "unknown error";
  if (code === "ENOTFOUND" || code === "EAI_AGAIN")
    return new NetworkError("unreachable", `The name ${host} does not resolve.`);
  if (code === "ECONNREFUSED") return new NetworkError("unreachable", `${host} refused the connection.`);
  if (/TIME_?D?OUT/.test(code)) return new NetworkError("timeout", `${host} did not answer in time.`);
  if (/RESET|EPIPE|SOCKET|CONTENT_LENGTH/.test(code))
    return new NetworkError("cut_short", `${host} closed the connection before its reply was complete.`);
  if (/CERT|TLS|SSL|SIGNATURE/.test(code))
    return new NetworkError("unreachable", `A secure connection to ${host} failed (${code}).`);
  return new NetworkError("unreachable", `The connection to ${host} failed (${code}).`);
}

/** Every outgoing HTTP request goes through here: guarded, bounded in time and size, and never redirected. */
export async function send({
  method,
  url,
  headers,
  body,
  timeoutMs = 30 * SECOND,
  maxBytes = 16 * 2 ** 20,
  truncate,
}: HttpRequest): Promise<HttpReply> {
  const { host } = new URL(url);
  const abort = new AbortController();
  const timer = setTimeout(
    () => abort.abort(new NetworkError("timeout", `${host} did not finish answering within ${timeoutMs / SECOND} s.`)),
    timeoutMs,
  );
  try {
    const reply = await request(url, {
      method,
      headers: { "user-agent": "Herald", ...headers },
      body,
      dispatcher,
      signal: abort.signal,
    });
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of reply.body as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      size += chunk.length;
      if (size <= maxBytes) continue;
      if (truncate) break;
      throw new NetworkError(
        "too_large",
        `The reply from ${host} is larger than ${maxBytes.toLocaleString("en")} bytes.`,
      );
    }
    return {
      status: reply.statusCode,
      headers: reply.headers,
      body: Buffer.concat(chunks).subarray(0, maxBytes),
      retryAfterMs: parseRetryAfter(reply.headers["retry-after"]),
    };
  } catch (error) {
    throw toNetworkError(error, host);
  } finally {
    clearTimeout(timer);
  }
}
