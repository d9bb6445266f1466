import type { ServerResponse } from "node:http";

export function errorBody(code: string, message: string): string {
  return JSON.stringify({ error: { code, message } });
}

export function reply(response: ServerResponse, status: number, body: string, type: string = "application/json"): void {
  if (status === 503 || status === 429) response.setHeader("retry-after", "5");
  response.writeHead(status, {
    "content-type": type,
    "content-length": Buffer.byteLength(body),
    "cache-control": "no-store",
  });
  response.end(body);
}
