import { requireActor, type Actor } from "@/lib/auth/actor";
import { onSignal, TOPICS, type Topic } from "@/lib/infra/db/signals";
import { SECOND } from "@/lib/shared/text/dates";

/** A topic is sent at once, and then at most this often. */
const QUIET_MS = 150;
/** Short enough that proxies do not take the stream for idle. */
const HEARTBEAT_MS = 20 * SECOND;

function throttled(send: (topic: Topic) => void): (topic: Topic) => void {
  /** The topics in their quiet time, and whether each has fired again since. */
  const resting = new Map<Topic, boolean>();
  return function fire(topic: Topic): void {
    if (resting.has(topic)) return void resting.set(topic, true);
    send(topic);
    resting.set(topic, false);
    setTimeout(() => {
      const again = resting.get(topic);
      resting.delete(topic);
      if (again) fire(topic);
    }, QUIET_MS).unref();
  };
}

/** The workspace's signals as server-sent events, for as long as the caller may read the workspace. */
export function liveStream({ workspaceId }: Actor, request: Request): Response {
  const encoder = new TextEncoder();
  let release: (() => void) | undefined;

  const body = new ReadableStream<Uint8Array>(
    {
      start(controller) {
        function end(): void {
          if (!release) return;
          release();
          controller.close();
        }
        function write(text: string): void {
          // A reader that has stopped is let go; it reads everything afresh when it comes back.
          if ((controller.desiredSize ?? 0) <= 0) end();
          if (release) controller.enqueue(encoder.encode(`${text}\n\n`));
        }
        async function writeIfAllowed(text: string): Promise<void> {
          const actor = await requireActor(request.headers, "viewer").catch(() => undefined);
          if (actor?.workspaceId === workspaceId) write(text);
          else end();
        }

        const forward = throttled((topic) =>
          topic === "people" ? void writeIfAllowed(`data: ${topic}`) : write(`data: ${topic}`),
        );
        const stopListening = onSignal((signal) => {
          if (!signal.workspaceId || signal.workspaceId === workspaceId) forward(signal.topic);
        });
        const heartbeat = setInterval(() => void writeIfAllowed(": still here"), HEARTBEAT_MS).unref();
        release = () => {
          release = undefined;
          stopListening();
          clearInterval(heartbeat);
        };
        request.signal.addEventListener("abort", end);
        if (request.signal.aborted) end();
        // Anything may have changed since the caller last read.
        for (const topic of TOPICS) write(`data: ${topic}`);
      },
      cancel: () => release?.(),
    },
    { highWaterMark: 1000 },
  );

  return new Response(body, {
    headers: {
      "content-type": "text/event-stream",
      // Compression and nginx's buffering would each hold events back.
      "cache-control": "no-store, no-transform",
      "x-accel-buffering": "no",
    },
  });
}
