import { describe, expect, it } from "vitest";
import { ENDPOINTS } from "@/lib/api/openapi/document";
import { db } from "@/lib/infra/db/database";
import { newId } from "@/lib/infra/runtime/ids";
import { MAX_PAGE } from "@/lib/shared/schemas";
import type { Client } from "../../support/client";
import { usePeople } from "./support";

const herald = usePeople();

/** An owner of two workspaces, whose session is in the first. */
async function ownerOfTwo() {
  const ws = await herald.workspace();
  const second: string = (await ws.post("/workspaces", { name: "Second" })).id;
  return { ws, second, switchOver: () => ws.put("/me/workspace", { workspaceId: second }) };
}

describe("access that ends while a request's body is arriving", () => {
  /** Asks for a new key, and runs `meanwhile` once Herald has let the half-sent request in. */
  async function createKeySlowly(client: Client, workspaceId: string, meanwhile: () => Promise<unknown>) {
    const sessions = { user: { memberships: { some: { workspaceId } } } };
    await db().session.updateMany({ where: sessions, data: { lastSeenAt: new Date(0) } });
    const { readable, writable } = new TransformStream();
    const writer = writable.getWriter();
    const init = { method: "POST", headers: client.headers, body: readable, duplex: "half" };
    const reply = fetch(`${herald.url}/api/v1/api-keys`, init);
    await writer.write(Buffer.from('{"name": "Late", '));
    const callersSeen = async () =>
      (await db().apiKey.count({ where: { workspaceId, lastUsedAt: { not: null } } })) +
      (await db().session.count({ where: { ...sessions, lastSeenAt: { gt: new Date(0) } } }));
    await expect.poll(callersSeen).toBe(1);
    await meanwhile();
    await writer.write(Buffer.from('"scope": "write"}'));
    await writer.close();
    return [(await reply).status, await db().apiKey.count({ where: { name: "Late" } })];
  }

  it("refuses a revoked key", async () => {
    const ws = await herald.workspace();
    const key = await ws.key("write");
    const revoke = async () => ws.delete(`/api-keys/${(await ws.list("/api-keys"))[0].id}`);
    expect(await createKeySlowly(key, ws.id, revoke)).toEqual([401, 0]);
  });

  it.each([
    ["signed out", 401],
    ["demoted", 403],
    ["removed", 403],
  ])("refuses someone who was %s", async (change, status) => {
    const ws = await herald.workspace();
    const admin = await ws.as("admin");
    function end() {
      if (change === "signed out") return admin.delete(`/me/sessions/${admin.sessionId}`);
      const member = `/members/${admin.userId}`;
      return change === "removed" ? ws.delete(member) : ws.patch(member, { role: "member" });
    }
    expect(await createKeySlowly(admin, ws.id, end)).toEqual([status, 0]);
  });

  it("does not follow a switch to another workspace", async () => {
    const { ws, switchOver } = await ownerOfTwo();
    expect(await createKeySlowly(ws, ws.id, switchOver)).toEqual([409, 0]);
  });
});

describe("a download that is under way", () => {
  async function startDownload(client: Client, workspaceId: string) {
    const entry = { workspaceId, actorName: "Someone", action: "test.done", summary: "Did something" };
    const data = Array.from({ length: 3 * MAX_PAGE }, () => ({ ...entry, id: newId("aud") }));
    await db().auditEntry.createMany({ data });
    // The route itself, since a socket's buffers would take the whole file at once.
    const { GET } = await import("@/app/api/v1/audit/export/route");
    const request = new Request(`${herald.url}/api/v1/audit/export?format=json`, { headers: client.headers });
    return GET(request, { params: Promise.resolve({}) });
  }

  it("breaks off when its key is revoked", async () => {
    const ws = await herald.workspace();
    const download = await startDownload(await ws.key("write"), ws.id);
    await ws.delete(`/api-keys/${(await ws.list("/api-keys"))[0].id}`);
    await expect(download.text().then(({ length }) => length)).rejects.toThrow("access");
  });

  it("breaks off when its reader is demoted", async () => {
    const ws = await herald.workspace();
    const admin = await ws.as("admin");
    const download = await startDownload(admin, ws.id);
    await ws.patch(`/members/${admin.userId}`, { role: "viewer" });
    await expect(download.text().then(({ length }) => length)).rejects.toThrow("access");
  });

  it("continues when its reader switches workspace", async () => {
    const { ws, switchOver } = await ownerOfTwo();
    const download = await startDownload(ws, ws.id);
    await switchOver();
    expect((await download.json()).length).toBeGreaterThan(3 * MAX_PAGE);
  });
});

describe("a request that names its workspace", () => {
  const naming = (id: string) => ({ "herald-workspace": id });

  it("does not land in the one that another window switched to", async () => {
    const { ws, second, switchOver } = await ownerOfTwo();
    const invite = (headers = {}) => ws.call("POST", "/invitations", { email: "new@example.com" }, headers);
    await switchOver();
    expect((await invite(naming(ws.id))).body).toMatchObject({ error: { code: "workspace_mismatch" } });
    expect(await ws.list("/invitations")).toEqual([]);
    expect([(await invite(naming(second))).status, (await invite()).status]).toEqual([201, 201]);
  });

  it("is refused on every route of a workspace, by header or in the address", async () => {
    const { ws, second } = await ownerOfTwo();
    for (const { method, path, access } of Object.values(ENDPOINTS)) {
      if (access === "public" || access === "user") continue;
      const address = path.replace(/\{\w+\}/g, "x");
      const reply = await (method === "GET"
        ? ws.call(method, `${address}?workspace=${second}`)
        : ws.call(method, address, {}, naming(second)));
      expect([reply.status, reply.body?.error?.code], `${method} ${path}`).toEqual([409, "workspace_mismatch"]);
    }
  });

  it("holds a key to it too", async () => {
    const { ws, second } = await ownerOfTwo();
    const key = await ws.key("read");
    const statusFor = async (id: string) => (await key.call("GET", `/events?workspace=${id}`)).status;
    expect([await statusFor(ws.id), await statusFor(second)]).toEqual([200, 409]);
  });
});
