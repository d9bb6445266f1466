import { useQueryClient, type QueryClient } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { urlOf } from "@/lib/api/client";
import { SECOND } from "@/lib/shared/text/dates";
import { ME_KEY } from "@/components/session/me";

const RETRY_MS = 2 * SECOND;

/** Refreshes one topic at a time and rests for as long as that took, so that a flood of events cannot swamp the page. */
function refresher(client: QueryClient): (topic: string) => void {
  /** The topics being refreshed, and whether each has changed again since. */
  const busy = new Map<string, boolean>();
  return function refresh(topic: string): void {
    if (busy.has(topic)) return void busy.set(topic, true);
    const filters = { queryKey: [topic] };
    // A request already on its way may have been answered before the change, so another follows it.
    busy.set(topic, client.isFetching(filters) > 0);
    const started = performance.now();
    void client.invalidateQueries(filters, { cancelRefetch: false }).then(() =>
      setTimeout(() => {
        const again = busy.get(topic);
        busy.delete(topic);
        if (again) refresh(topic);
      }, performance.now() - started),
    );
  };
}

/** Keeps every query whose key starts with a topic up to date. */
export function useLiveUpdates(): "live" | "lost" {
  const client = useQueryClient();
  const [failures, setFailures] = useState(0);

  useEffect(() => {
    const refresh = refresher(client);
    let source: EventSource | undefined;
    let retry: ReturnType<typeof setTimeout> | undefined;

    function disconnect(): void {
      source?.close();
      clearTimeout(retry);
    }

    function connect(): void {
      disconnect();
      // Browsers allow six connections to a host over HTTP/1.1, so a hidden tab gives its one up.
      if (document.hidden) return;
      source = new EventSource(urlOf("GET /api/v1/live"));
      source.onopen = () => setFailures(0);
      source.onmessage = ({ data: topic }: MessageEvent<string>) => {
        refresh(topic);
        if (topic === "events") refresh("domains");
      };
      // Reconnecting by hand, since a browser gives up for good after an error status, as from a proxy during a restart.
      source.onerror = () => {
        disconnect();
        setFailures((count) => count + 1);
        void client.invalidateQueries({ queryKey: ME_KEY });
        retry = setTimeout(connect, RETRY_MS);
      };
    }

    connect();
    document.addEventListener("visibilitychange", connect);
    return () => {
      document.removeEventListener("visibilitychange", connect);
      disconnect();
    };
  }, [client]);

  return failures > 1 ? "lost" : "live";
}
