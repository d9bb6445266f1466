import { Faults } from "./faults";
import { serve, type SandboxReply, type SandboxServer } from "./server";

export interface Receiver extends SandboxServer {
  /** Sets the reply to every later request. It starts as 200. */
  answerWith(status: number, headers?: Record<string, string>, body?: string): void;
  /** For replies that never come or never end. */
  faults: Faults;
}

/** Stands in for a reseller's webhook endpoint or a chat service, on any path. */
export async function startReceiver({ port }: { port?: number } = {}): Promise<Receiver> {
  const faults = new Faults();
  let reply: SandboxReply = { status: 200, body: "ok" };
  const server = await serve(() => reply, { port, faults });
  return {
    ...server,
    faults,
    answerWith(status, headers, body) {
      reply = { status, headers, body };
    },
  };
}
