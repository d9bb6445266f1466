function property(error: unknown, name: string): unknown {
  return typeof error === "object" && error !== null ? Reflect.get(error, name) : undefined;
}

export function statusOf(error: unknown): number | undefined {
  const status = property(error, "status");
  return typeof status === "number" ? status : undefined;
}

/** An API error's messages by field. With a prefix such as "config", only those under it, without it. */
export function fieldErrors(error: unknown, prefix?: string): Record<string, string> {
  const fields = property(error, "fields");
  if (typeof fields !== "object" || fields === null) return {};
  const start = prefix ? `${prefix}.` : "";
  return Object.fromEntries(
    Object.entries(fields)
      .filter(([path]) => path.startsWith(start))
      .map(([path, message]) => [path.slice(start.length), String(message)]),
  );
}
