import { readdirSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import path from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { listen } from "@/lib/server/listener";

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

/** What Next does with a request: finds its route file, and calls the handler for its method. */
async function dispatch(incoming: IncomingMessage, response: ServerResponse) {
  const url = new URL(incoming.url!, `http://${incoming.headers.host}`);
  const route = routeFiles.find(({ pattern }) => pattern.test(url.pathname));
  const handler = route && (await import(route.file))[incoming.method!];
  if (!handler) return void response.writeHead(route ? 405 : 404).end();
  const closed = new AbortController();
  response.on("close", () => closed.abort());
  const request = new Request(url, {
    method: incoming.method,
    headers: incoming.headers as Record<string, string>,
    signal: closed.signal,
    // A body in chunks reaches the route as it arrives, so that a test can act while it is half sent.
    ...(!["GET", "HEAD"].includes(incoming.method!) && {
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

/**
 * Serves the API as production does, without building Next: Herald's own listener takes webhooks and probes, and hands
 * every other request to the real route files. The browser tests cover the build.
 */
export async function serveRoutes() {
  const listener = await listen("127.0.0.1", 0, "PORT");
  const unanswered = new Set<ServerResponse>();
  listener.open(async (incoming, response) => {
    unanswered.add(response.once("close", () => unanswered.delete(response)));
    await dispatch(incoming, response).catch((error) => response.writeHead(599).end(String(error?.stack)));
  });
  return {
    url: `http://127.0.0.1:${listener.port}`,
    close() {
      for (const response of unanswered) response.destroy();
      return listener.close();
    },
  };
}
