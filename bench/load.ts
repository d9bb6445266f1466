import { connect } from "node:net";
import { percentile } from "./figures";

const CONNECTIONS = 64;

export interface Load {
  /** Replies by status. */
  replies: Map<number, number>;
  accepted: number;
  perSecond: number;
  p99: number;
}

/** The length of the first whole reply in `text`, or 0 while it is incomplete. */
function replyLength(text: string): number {
  const headEnd = text.indexOf("\r\n\r\n");
  const declared = /content-length: *(\d+)/i.exec(text)?.[1];
  const length = headEnd + 4 + Number(declared);
  return headEnd >= 0 && text.length >= length ? length : 0;
}

/**
 * Sends what `next` gives, one request at a time on each connection, until it gives nothing. It writes to plain sockets
 * because it shares the cores with what it measures, and waits for every reply, so that the 200s can be counted exactly.
 */
export async function sendLoad(
  port: number,
  next: () => Buffer | undefined,
  connections: number = CONNECTIONS,
): Promise<Load> {
  const times: number[] = [];
  const replies = new Map<number, number>();

  function converse(done: () => void, fail: (error: Error) => void): void {
    const socket = connect({ port, host: "127.0.0.1", noDelay: true });
    let [received, sentAt] = ["", 0];
    function send(): void {
      const request = next();
      sentAt = performance.now();
      if (request) return void socket.write(request);
      done();
      socket.end();
    }
    socket.on("connect", send).on("error", fail);
    socket.setTimeout(30_000, () => socket.destroy(new Error("The receiver stopped answering.")));
    socket.on("close", () => fail(new Error("The receiver closed a connection.")));
    socket.on("data", (chunk) => {
      received += chunk.toString("latin1");
      if (!replyLength(received)) return;
      const status = Number(received.slice(9, 12));
      replies.set(status, (replies.get(status) ?? 0) + 1);
      times.push(performance.now() - sentAt);
      received = "";
      send();
    });
  }

  const started = performance.now();
  await Promise.all(Array.from({ length: connections }, () => new Promise<void>(converse)));
  const accepted = replies.get(200) ?? 0;
  return {
    replies,
    accepted,
    perSecond: (accepted * 1000) / (performance.now() - started),
    p99: percentile(times, 99),
  };
}

/** For `sendLoad`: each of `requests` once. */
export function each(requests: Iterable<Buffer>): () => Buffer | undefined {
  const iterator = requests[Symbol.iterator]();
  return () => iterator.next().value as Buffer | undefined;
}
