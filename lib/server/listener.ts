import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { sendCompressed } from "./assets";
import { errorCode, reason } from "@/lib/infra/runtime/errors";
import { handleHook, HOOK_PREFIX } from "./hook-route";
import { log } from "@/lib/infra/runtime/log";
import { PEER_HEADER } from "@/lib/infra/net/peer";
import { NOT_READY, PROBES } from "./monitoring/probes";
import { errorBody, reply } from "./replies";
import { OperatorError } from "@/lib/infra/runtime/settings";

const DRAIN_MS = 15_000;
/** Longer than the 60 s for which proxies usually keep a connection, so that it is they who close it. */
const KEEP_ALIVE_MS = 65_000;
/** Herald's own address comes from APP_URL, never from a request. */
const UNUSED_HEADERS = ["forwarded", "x-forwarded-host", "x-forwarded-port", "x-forwarded-proto"];

export type Pages = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

export interface Listener {
  /** The one that the system chose, if 0 was asked for. */
  port: number;
  /** Until this is called, only liveness is answered with 200. Without `pages`, only the probes are served. */
  open(pages?: Pages): void;
  /** Takes no more connections, ends live streams, and waits for the other requests in flight. */
  close(): Promise<void>;
}

function refusal(error: unknown, host: string, port: number, setting: string): OperatorError {
  const advice: Record<string, string> = {
    EADDRINUSE: `Port ${port} is taken: stop the program that uses it, or set ${setting} to a free port.`,
    EACCES: `Set ${setting} to a port above 1023: this user may not listen on ${port}.`,
  };
  return new OperatorError(
    advice[errorCode(error) ?? ""] ?? `Set HOST to an address of this machine: ${host} gave "${reason(error)}".`,
  );
}

/** `setting` is the variable that chose the port, for the message when it cannot be had. */
export async function listen(host: string, port: number, setting: string): Promise<Listener> {
  let ready = false;
  let closing = false;
  let pages: Pages | undefined;
  const sockets = new Set<Socket>();
  const pageResponses = new Set<ServerResponse>();

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const probe = PROBES.get(request.url?.split("?")[0] ?? "");
    if (probe) return probe(request, response, ready && !closing);
    if (!ready) return reply(response, 503, NOT_READY);
    if (!pages) return reply(response, 404, errorBody("not_found", "This is a worker, which serves no pages."));
    if (await sendCompressed(request, response)) return;

    for (const name of UNUSED_HEADERS) Reflect.deleteProperty(request.headers, name);
    request.headers[PEER_HEADER] = request.socket.remoteAddress ?? "";
    pageResponses.add(response);
    response.once("close", () => pageResponses.delete(response));
    return pages(request, response);
  }

  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
    if (closing) response.shouldKeepAlive = false;
    if (pages && request.method === "POST" && request.url?.startsWith(HOOK_PREFIX))
      return handleHook(request, response);
    route(request, response).catch((error: unknown) => {
      log.error({ err: error }, "A request failed");
      if (response.headersSent) response.destroy();
      else reply(response, 500, errorBody("internal", "Something went wrong. The server's log has the cause."));
    });
  });
  server.on("connection", (socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw refusal(error, host, port, setting);
  });

  return {
    port: (server.address() as AddressInfo).port,
    open(handler) {
      pages = handler;
      ready = true;
    },
    async close() {
      closing = true;
      const deadline = Date.now() + DRAIN_MS;
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        server.close(() => resolve());
        timer = setInterval(() => {
          for (const response of pageResponses) {
            if (String(response.getHeader("content-type")).includes("text/event-stream")) response.destroy();
          }
          // Browsers open connections ahead of need. Node counts one that has sent nothing yet as busy.
          for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
          server.closeIdleConnections();
          if (Date.now() > deadline) for (const socket of sockets) socket.destroy();
        }, 50);
      });
      clearInterval(timer);
    },
  };
}
