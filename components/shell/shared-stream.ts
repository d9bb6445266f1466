import { SECOND } from "@/lib/shared/text/dates";

const RETRY_MS = 2 * SECOND;
const HEARTBEAT_MS = 2 * SECOND;
/** After this long without a heartbeat, the tab that had the stream is taken to have crashed. */
const TAKEOVER_MS = 3 * HEARTBEAT_MS;

export type StreamUpdate = { type: "open" | "error" } | { type: "message"; data: string };

/** What the tab that has the stream tells the others. `since` is when it took the stream. */
type TabMessage = (StreamUpdate | { type: "heartbeat" } | { type: "release" }) & { since: number };

/**
 * Listens to server-sent events, with one connection for all of the browser's tabs: over HTTP/1.1 a browser allows six
 * connections to a host, so a seventh tab with its own could load nothing. The tab that became visible last has the
 * stream, and passes on what it gets. Web Locks would be simpler, but browsers withhold them from plain HTTP.
 *
 * Returns the function that stops listening.
 */
export function listenToSharedStream(url: string, onUpdate: (update: StreamUpdate) => void): () => void {
  const channel = new BroadcastChannel(url);
  let source: EventSource | undefined;
  /** Set only while this tab has the stream. */
  let since: number | undefined;
  let heartbeat: ReturnType<typeof setInterval> | undefined;
  /** Until the next reconnection, or until this tab takes over. */
  let timer: ReturnType<typeof setTimeout> | undefined;

  function tellTabs(message: StreamUpdate | { type: "heartbeat" | "release" }): void {
    if (since !== undefined) channel.postMessage({ ...message, since });
  }

  function publish(update: StreamUpdate): void {
    onUpdate(update);
    tellTabs(update);
  }

  function connect(): void {
    source = new EventSource(url);
    source.onopen = () => publish({ type: "open" });
    source.onmessage = ({ data }: MessageEvent<string>) => publish({ type: "message", data });
    // Reconnects by hand, since a browser stops trying after an error status, such as a proxy's during a restart.
    source.onerror = () => {
      source?.close();
      publish({ type: "error" });
      timer = setTimeout(connect, RETRY_MS);
    };
  }

  function disconnect(): void {
    source?.close();
    clearInterval(heartbeat);
    clearTimeout(timer);
    since = undefined;
  }

  function release(): void {
    tellTabs({ type: "release" });
    disconnect();
  }

  function takeOver(): void {
    if (document.hidden) return release();
    disconnect();
    // The fraction decides between tabs that take over in the same millisecond.
    since = Date.now() + Math.random();
    tellTabs({ type: "heartbeat" });
    heartbeat = setInterval(() => tellTabs({ type: "heartbeat" }), HEARTBEAT_MS);
    connect();
  }

  channel.onmessage = ({ data: message }: MessageEvent<TabMessage>) => {
    if (document.hidden || message.since < (since ?? 0)) return;
    if (message.type === "release") return takeOver();
    disconnect();
    timer = setTimeout(takeOver, TAKEOVER_MS);
    if (message.type !== "heartbeat") onUpdate(message);
  };

  takeOver();
  document.addEventListener("visibilitychange", takeOver);
  return () => {
    document.removeEventListener("visibilitychange", takeOver);
    release();
    channel.close();
  };
}
