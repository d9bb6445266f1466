import { Faults } from "./faults";
import { serve, type SandboxReply, type SandboxServer } from "./server";
import { telegramReply } from "./telegram";

export interface Receiver extends SandboxServer {
  /** Sets the reply to every later request. Until then it is 200, or what Telegram would answer on its path. */
  answerWith(status: number, headers?: Record<string, string>, body?: string): void;
  /** For replies that never come or never end. */
  faults: Faults;
}

/** Stands in for a reseller's webhook endpoint or a chat service, on any path. */
export async function startReceiver({ port }: { port?: number } = {}): Promise<Receiver> {
  const faults = new Faults();
  let reply: SandboxReply | undefined;
  const server = await serve((request) => reply ?? telegramReply(request) ?? { status: 200, body: "ok" }, {
    port,
    faults,
  });
  return {
    ...server,
    faults,
    answerWith(status, headers, body) {
      reply = { status, headers, body };
    },
  };
}
