import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { Faults } from "./faults";

export interface SandboxRequest {
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface SandboxReply {
  status: number;
  headers?: Record<string, string>;
  body?: string | Buffer;
}

export interface SandboxServer {
  url: string;
  /** The latest requests, oldest first. */
  requests: SandboxRequest[];
  close(): Promise<void>;
}

const REQUESTS_KEPT = 2000;
const GATEWAY_PAGE = "<html><body><h1>Down for maintenance</h1></body></html>";

export function jsonReply(status: number, value: unknown, headers: Record<string, string> = {}): SandboxReply {
  return { status, headers: { "content-type": "application/json", ...headers }, body: JSON.stringify(value) };
}

function faultyReply(faults: Faults): SandboxReply | undefined {
  if (faults.applies("html")) return { status: 200, headers: { "content-type": "text/html" }, body: GATEWAY_PAGE };
  if (faults.applies("html_502")) return { status: 502, headers: { "content-type": "text/html" }, body: GATEWAY_PAGE };
  if (faults.applies("rate_limit")) return jsonReply(429, { message: "quota exceeded" }, { "retry-after": "2" });
  if (faults.applies("server_error")) return jsonReply(500, { message: "Internal error" });
  return undefined;
}

function* endlessBody(): Generator<Buffer> {
  for (;;) yield Buffer.alloc(65_536, " ");
}

function write(response: ServerResponse, reply: SandboxReply, cutShort: boolean): void {
  const body = Buffer.from(reply.body ?? "");
  if (cutShort && body.length === 0) return void response.destroy();
  response.writeHead(reply.status, {
    ...reply.headers,
    ...(reply.status !== 204 && { "content-length": body.length }),
  });
  if (cutShort) response.write(body.subarray(0, body.length >> 1), () => response.destroy());
  else response.end(body);
}

/** An HTTP server on loopback. With `cut_short` the call takes effect and only its reply is lost. */
export async function serve(
  handler: (request: SandboxRequest) => SandboxReply | Promise<SandboxReply>,
  { port = 0, faults = new Faults() }: { port?: number; faults?: Faults } = {},
): Promise<SandboxServer> {
  const requests: SandboxRequest[] = [];
  const server = createServer((incoming, response) => {
    const answer = async (): Promise<void> => {
      const url = new URL(incoming.url ?? "/", `http://${incoming.headers.host}`);
      const request = {
        method: incoming.method ?? "GET",
        url,
        headers: incoming.headers,
        body: await buffer(incoming),
      };
      if (requests.push(request) > REQUESTS_KEPT) requests.shift();
      if (faults.applies("hang")) return;
      if (faults.applies("endless")) return void Readable.from(endlessBody()).pipe(response);
      write(response, faultyReply(faults) ?? (await handler(request)), faults.applies("cut_short"));
    };
    answer().catch((error: unknown) => write(response, { status: 500, body: String(error) }, false));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

/** Posts a webhook as a provider would and gives the status, or 0 where nothing answered. Loopback only. */
export async function postWebhook(
  url: string | undefined,
  body: Buffer,
  headers: Record<string, string>,
): Promise<number> {
  if (!url || !["127.0.0.1", "localhost"].includes(new URL(url).hostname)) return 0;
  try {
    const reply = await fetch(url, {
      method: "POST",
      headers,
      body: new Uint8Array(body),
      redirect: "manual",
      signal: AbortSignal.timeout(30_000),
    });
    await reply.arrayBuffer();
    return reply.status;
  } catch {
    return 0;
  }
}

/** The bytes of a payload: text and bytes as they are, anything else as JSON. */
export function bytesOf(payload: unknown): Buffer {
  return Buffer.isBuffer(payload)
    ? payload
    : Buffer.from(typeof payload === "string" ? payload : JSON.stringify(payload));
}
