import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import path from "node:path";
import { SECURITY_HEADERS } from "@/bin/security-headers.js";
import { packageRoot } from "@/lib/infra/runtime/paths";

const CHUNK = /^\/_next\/(static\/chunks\/[\w~-][\w.~-]*\.(js|css))(?:\?|$)/;
const ACCEPTS_BROTLI = /(?:^|,)\s*br\s*(?:,|$)/;

/** Sends the Brotli copy that the build made of a script or style sheet. False leaves the request to Next, and gzip. */
export async function sendCompressed(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
  const [, file, kind] = CHUNK.exec(request.url ?? "") ?? [];
  if (!file || request.method !== "GET" || !ACCEPTS_BROTLI.test(request.headers["accept-encoding"] ?? "")) return false;
  const body = await readFile(path.join(packageRoot(), ".next", `${file}.br`)).catch(() => undefined);
  if (!body) return false;
  response.writeHead(200, {
    "content-type": `text/${kind === "js" ? "javascript" : "css"}; charset=utf-8`,
    "content-encoding": "br",
    "content-length": body.length,
    vary: "accept-encoding",
    // A file's name changes with its content.
    "cache-control": "public, max-age=31536000, immutable",
    ...SECURITY_HEADERS,
  });
  response.end(body);
  return true;
}
