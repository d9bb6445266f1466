interface Navigation {
  url: string;
  type: "push" | "replace";
  /** The path of the page that is being left. */
  from: string;
}

let latest: Navigation | undefined;

/** Next calls this when any navigation starts: see instrumentation-client.ts. */
export function noteNavigation(url: string, type: Navigation["type"] | "traverse"): void {
  const from = location.pathname;
  const leaves = type !== "traverse" && new URL(url, location.href).pathname !== from;
  latest = leaves ? { url, type, from } : undefined;
}

/** The navigation to another page that has started and not yet arrived. */
export function pendingNavigation(): Navigation | undefined {
  return latest?.from === location.pathname ? latest : undefined;
}
