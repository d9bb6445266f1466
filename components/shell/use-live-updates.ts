import { useQueryClient, type QueryClient } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { urlOf } from "@/lib/api/client";
import { ME_KEY } from "@/components/session/me";
import { listenToSharedStream } from "./shared-stream";

/** Refreshes one topic at a time and then waits for as long as that took, so that a flood of events cannot swamp the page. */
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
    return listenToSharedStream(urlOf("GET /api/v1/live"), (update) => {
      if (update.type === "message") {
        refresh(update.data);
        if (update.data === "events") refresh("domains");
      } else if (update.type === "open") {
        setFailures(0);
      } else {
        setFailures((count) => count + 1);
        // The session may have ended.
        void client.invalidateQueries({ queryKey: ME_KEY });
      }
    });
  }, [client]);

  return failures > 1 ? "lost" : "live";
}
