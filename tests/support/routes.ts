import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { PEER_HEADER } from "@/lib/infra/net/peer";

const APP = path.resolve(import.meta.dirname, "../../app");

const looseness = (route: string) => (route.startsWith("/api/[...") ? 100 : route.split("[").length);

/** Every route file under app/api, with fixed paths before those that take a parameter, as in Next. */
export const routeFiles = (readdirSync(path.join(APP, "api"), { recursive: true }) as string[])
  .filter((file) => path.basename(file) === "route.ts")
  .map((file) => ({ file: path.join(APP, "api", file), path: `/api/${path.dirname(file)}` }))
  .sort((a, b) => looseness(a.path) - looseness(b.path))
  .map((route) => ({
    ...route,
    pattern: new RegExp(
      `^${route.path.replace(/\[\.\.\.(\w+)\]/, "(?<$1>.+)").replace(/\[(\w+)\]/g, "(?<$1>[^/]+)")}$`,
    ),
  }));

async function dispatch(incoming: IncomingMessage, response: ServerResponse) {
  const url = new URL(incoming.url!, `http://${incoming.headers.host}`);
  const route = routeFiles.find(({ pattern }) => pattern.test(url.pathname));
  const handler = route && (await import(route.file))[incoming.method!];
  if (!handler) return void response.writeHead(route ? 405 : 404).end();
  const closed = new AbortController();
  response.on("close", () => closed.abort());
  const request = new Request(url, {
    method: incoming.method,
    headers: { ...(incoming.headers as Record<string, string>), [PEER_HEADER]: incoming.socket.remoteAddress! },
    signal: closed.signal,
    // A body in chunks reaches the route as it arrives, so that a test can act while it is half sent.
    ...(incoming.method !== "GET" && {
      body: incoming.headers["transfer-encoding"]
        ? (Readable.toWeb(incoming) as ReadableStream)
        : await buffer(incoming),
      duplex: "half",
    }),
  });
  const groups = Object.entries(route.pattern.exec(url.pathname)!.groups ?? {});
  const params = Object.fromEntries(groups.map(([name, value]) => [name, decodeURIComponent(value)]));
  const reply: Response = await handler(request, { params: Promise.resolve(params) });
  response.writeHead(reply.status, [...reply.headers].flat()).flushHeaders();
  if (reply.body) await pipeline(reply.body, response).catch(() => undefined);
  else response.end();
}

/** Serves the real route files over a socket without building Next. The browser tests cover the build. */
export async function serveRoutes() {
  const server = createServer((incoming, response) => {
    dispatch(incoming, response).catch((error) => response.writeHead(599).end(String(error?.stack)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
