import { describe, expect, it } from "vitest";
import { MAX_JSON_BYTES, MAX_JSON_DEPTH } from "@/lib/api/body";
import { ENDPOINTS } from "@/lib/api/openapi/document";
import { LIMITS } from "@/lib/auth/rate-limits";
import { db } from "@/lib/infra/db/database";
import { settingsForTest, usePeople } from "../../auth/support";

const herald = usePeople();

/** Webhooks do come from other sites, and have limits of their own. */
const routes = Object.values(ENDPOINTS)
  .filter(({ path }) => !path.startsWith("/api/hooks/"))
  .map((endpoint) => ({ ...endpoint, path: endpoint.path.replace(/\{\w+\}/g, "x") }));

describe("a write from a browser", () => {
  it.each([
    { origin: "https://elsewhere.example" },
    { origin: "null" },
    { "sec-fetch-site": "cross-site" },
    { "sec-fetch-site": "same-site" },
    { origin: "https://elsewhere.example", "x-forwarded-host": "elsewhere.example" },
  ] as Record<string, string>[])("is refused on every route with %o", async (headers) => {
    const ws = await herald.workspace();
    for (const { method, path } of routes.filter((route) => route.method !== "GET")) {
      const { status, body } = await ws.call(method, path, {}, headers);
      expect([status, body.error.message], `${method} ${path}`).toEqual([403, expect.stringContaining("another site")]);
    }
  });

  it("is taken from Herald's own pages", async () => {
    const ws = await herald.workspace();
    const own = { origin: herald.url, "sec-fetch-site": "same-origin" };
    expect((await ws.call("PATCH", "/workspace", { name: "Ours" }, own)).body.name).toBe("Ours");
  });
});

describe("every route", () => {
  const nested = `${'{"a":'.repeat(MAX_JSON_DEPTH + 2)}1${"}".repeat(MAX_JSON_DEPTH + 2)}`;

  it.each([
    ["too large", " ".repeat(MAX_JSON_BYTES + 1), 413, "larger than 1 MB"],
    ["too deep", nested, 400, `more than ${MAX_JSON_DEPTH} levels`],
    ["broken", '{"name": ', 400, "not valid JSON"],
    ["not an object", "[]", 422, "object"],
  ])("that takes JSON names the cause when it is %s", async (_, text, status, cause) => {
    const ws = await herald.workspace();
    for (const { method, path } of routes.filter(({ body }) => body)) {
      const reply = await ws.call(method, path, text);
      expect([reply.status, reply.body.error?.message], path).toEqual([status, expect.stringContaining(cause)]);
    }
  });

  it("that takes a file refuses one byte too many", async () => {
    const ws = await herald.workspace();
    for (const { method, path, upload } of routes.filter((route) => route.upload)) {
      const { status, body } = await ws.call(method, path, Buffer.alloc(upload! + 1));
      expect([status, body.error.message], path).toEqual([413, expect.stringContaining(`${upload! / 2 ** 20} MB`)]);
    }
  });

  it("that gives pages refuses too long a page and a made-up cursor", async () => {
    const ws = await herald.workspace();
    const lists = routes.filter(
      ({ query, path }) => "cursor" in Object(Reflect.get(query ?? {}, "shape")) && !path.includes("/x"),
    );
    expect(lists.length).toBeGreaterThan(10);
    for (const { path } of lists) {
      expect((await ws.call("GET", `${path}?limit=501`)).body.error.fields.limit, path).toContain("1 to 500");
      expect((await ws.call("GET", `${path}?cursor=made-up`)).status, path).toBe(400);
    }
  });

  it("with an id in its path survives one that is long or holds a NUL", async () => {
    const ws = await herald.workspace();
    for (const { method, path } of routes.filter((route) => /\/x(\/|$)/.test(route.path)))
      for (const id of ["%00", "y".repeat(4000)])
        expect([404, 422], path).toContain((await ws.call(method, path.replace(/\/x(?=\/|$)/g, `/${id}`))).status);
  });
});

describe("attempts", () => {
  const guess = (headers = {}) => herald.nobody.call("POST", "/invitations/read", { token: "a guess" }, headers);
  const useUp = (points: number) => db().rateLimit.updateMany({ data: { points } });

  it("at invitation links are limited, whatever address the sender claims", async () => {
    expect((await guess()).status).toBe(404);
    await useUp(LIMITS.network.points - 1);
    expect((await guess({ "x-forwarded-for": "192.0.2.1" })).status).toBe(404);
    const refused = await guess({ "x-forwarded-for": "192.0.2.2" });
    expect(refused.status).toBe(429);
    expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
  });

  it("are counted by the address that a trusted proxy saw, and not by one that came before it", async () => {
    settingsForTest({ TRUSTED_PROXIES: "127.0.0.1/32" });
    await guess({ "x-forwarded-for": "192.0.2.1" });
    await useUp(LIMITS.network.points);
    expect((await guess({ "x-forwarded-for": "192.0.2.9, 192.0.2.1" })).status).toBe(429);
    expect((await guess({ "x-forwarded-for": "192.0.2.2" })).status).toBe(404);
  });

  it("to invite are limited for each workspace", async () => {
    const [ws, other] = [await herald.workspace(), await herald.workspace()];
    await ws.post("/invitations", { email: "first@example.com" });
    await useUp(LIMITS.invitations.points);
    expect((await ws.call("POST", "/invitations", { email: "next@example.com" })).status).toBe(429);
    expect((await other.call("POST", "/invitations", { email: "next@example.com" })).status).toBe(201);
  });
});
