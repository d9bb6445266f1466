export type Client = ReturnType<typeof clientFor>;

/** Calls the API over HTTP. Paths that do not start with `/api` are under `/api/v1`. */
export function clientFor(baseUrl: string, headers: Record<string, string> = {}) {
  /** The whole answer, whatever its status. Bytes and text are sent as they are, anything else as JSON. */
  async function call(method: string, path: string, body?: unknown, extraHeaders: Record<string, string> = {}) {
    const raw = typeof body === "string" || body instanceof Uint8Array;
    const reply = await fetch(
      baseUrl + (path.startsWith("/api") && !path.startsWith("/api-") ? path : `/api/v1${path}`),
      {
        method,
        headers: { ...(!raw && { "content-type": "application/json" }), ...headers, ...extraHeaders },
        body: raw ? (body as string) : JSON.stringify(body),
        redirect: "manual",
      },
    );
    const text = await reply.text();
    const isJson = text !== "" && reply.headers.get("content-type")?.includes("json");
    return { status: reply.status, headers: reply.headers, text, body: isJson ? JSON.parse(text) : undefined };
  }

  const succeeding = (method: string) => async (path: string, body?: unknown) => {
    const reply = await call(method, path, body);
    if (reply.status >= 300) throw new Error(`${method} ${path} gave ${reply.status}: ${reply.text}`);
    return reply.body;
  };

  /** Every item of a list, across its pages. */
  async function list(path: string) {
    const items = [];
    for (let cursor = ""; cursor !== null;) {
      const page = await succeeding("GET")(`${path}${path.includes("?") ? "&" : "?"}limit=500&cursor=${cursor}`);
      items.push(...page.data);
      cursor = page.nextCursor;
    }
    return items;
  }

  return {
    headers,
    call,
    list,
    get: succeeding("GET"),
    post: succeeding("POST"),
    put: succeeding("PUT"),
    patch: succeeding("PATCH"),
    delete: succeeding("DELETE"),
  };
}
