import { setTimeout as sleep } from "node:timers/promises";
import { Faults } from "@/lib/server/sandbox/faults";
import { serve } from "@/lib/server/sandbox/server";
import { afterRun } from "./waiting";

export type Relay = Awaited<ReturnType<typeof startRelay>>;

/** Stands between Herald and a stand-in's API, to time its calls, slow its replies and cut them short. */
export async function startRelay(target: string) {
  const faults = new Faults();
  const state = { faults, delayMs: 0, calls: [] as { start: number; end: number }[] };
  const server = await serve(
    async ({ method, url, headers, body }) => {
      const start = performance.now();
      const reply = await fetch(target + url.pathname + url.search, {
        method,
        headers: headers as Record<string, string>,
        body: body.length > 0 ? new Uint8Array(body) : undefined,
      });
      const bytes = Buffer.from(await reply.arrayBuffer());
      if (state.delayMs > 0) await sleep(state.delayMs);
      state.calls.push({ start, end: performance.now() });
      return {
        status: reply.status,
        headers: { "content-type": reply.headers.get("content-type") ?? "" },
        body: bytes,
      };
    },
    { faults },
  );
  afterRun(server.close);
  return Object.assign(state, { url: server.url });
}
