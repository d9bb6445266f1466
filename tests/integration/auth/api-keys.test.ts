import { expect, test } from "vitest";
import { db } from "@/lib/infra/db/database";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { clientFor } from "../../support/client";
import { useHerald } from "../../support/herald";

const herald = useHerald({ worker: false });
const using = ({ key }: { key: string }) => clientFor(herald.url, { authorization: `Bearer ${key}` });

test("a key is shown once, and its last use is listed", async () => {
  const ws = await herald.workspace();
  const made = await ws.post("/api-keys", { name: " Billing ", scope: "READ" });
  const { key, ...listed } = made;
  expect(listed).toMatchObject({
    name: "Billing",
    scope: "read",
    hint: key.slice(-4),
    lastUsedAt: null,
    expiresAt: null,
  });
  expect(await ws.list("/api-keys")).toEqual([listed]);
  await using(made).get("/events");
  expect(await ws.list("/api-keys")).toEqual([{ ...listed, lastUsedAt: expect.any(String) }]);
});

test("revoking refuses the next request, ends a live stream, and is logged once", async () => {
  const ws = await herald.workspace();
  const made = await ws.post("/api-keys", { name: "Billing", scope: "read" });
  const stream = await fetch(`${herald.url}/api/v1/live`, { headers: using(made).headers });
  expect(stream.status).toBe(200);
  const revoked = await ws.delete(`/api-keys/${made.id}`);
  expect(revoked.status).toBe("revoked");
  expect((await using(made).call("GET", "/events")).body.error.message).toBe("That API key was revoked.");
  await stream.text();
  expect(await ws.delete(`/api-keys/${made.id}`)).toEqual(revoked);
  expect(await ws.list("/audit?action=api_key.revoked")).toMatchObject([{ targetId: made.id, actorId: ws.userId }]);
});

test("a key lasts through its last day, and is refused afterwards", async () => {
  const ws = await herald.workspace();
  const made = await ws.post("/api-keys", { name: "Trial", scope: "read", expiresAt: "2099-03-01" });
  expect(made.expiresAt).toBe("2099-03-01T23:59:59.999Z");
  const spelled = await ws.post("/api-keys", { name: "Spelled", scope: "read", expiresAt: "1 Mar 2099" });
  expect(spelled.expiresAt).toBe(made.expiresAt);
  await using(made).get("/events");
  await db().apiKey.update({ where: { id: made.id }, data: { expiresAt: fromNow(-1) } });
  expect((await using(made).call("GET", "/events")).body.error.message).toBe("That API key has expired.");
  expect(await ws.list("/api-keys")).toMatchObject([{ status: "active" }, { status: "expired" }]);
});

test("a write key makes keys, which cannot outlast it", async () => {
  const ws = await herald.workspace();
  const parent = await ws.post("/api-keys", { name: "Script", scope: "write", expiresAt: fromNow(DAY) });
  const child = await using(parent).post("/api-keys", { name: "Child", scope: "write" });
  expect(child).toMatchObject({ expiresAt: parent.expiresAt, createdBy: "API key “Script”" });
  const later = await using(parent).call("POST", "/api-keys", {
    name: "x",
    scope: "read",
    expiresAt: fromNow(2 * DAY),
  });
  expect(later.body.error.fields).toEqual({ expiresAt: expect.stringContaining(parent.expiresAt) });
});

test("keys name the person behind them, also through another key, and say what became of that person", async () => {
  const ws = await herald.workspace();
  const admin = await ws.as("admin");
  await ws.post("/api-keys", { name: "Kept", scope: "read" });
  const parent = await admin.post("/api-keys", { name: "Script", scope: "write" });
  const child = await using(parent).post("/api-keys", { name: "Child", scope: "write" });
  const expectMaker = async (role: string | null) =>
    expect(await ws.list(`/api-keys?makerId=${admin.userId}`)).toMatchObject(
      [child, parent].map(({ id }) => ({
        id,
        status: "active",
        maker: { id: admin.userId, email: admin.email, role },
      })),
    );
  await expectMaker("admin");
  await ws.patch(`/members/${admin.userId}`, { role: "viewer" });
  await expectMaker("viewer");
  await ws.delete(`/members/${admin.userId}`);
  await expectMaker(null);
  expect(await (await herald.workspace()).list(`/api-keys?makerId=${admin.userId}`)).toEqual([]);
});

test("revoking a key withdraws the invitations that were made with it", async () => {
  const ws = await herald.workspace();
  const made = await ws.post("/api-keys", { name: "Script", scope: "write" });
  await using(made).post("/invitations", { email: "way-back@example.com", role: "admin" });
  await ws.post("/invitations", { email: "kept@example.com" });
  await ws.delete(`/api-keys/${made.id}`);
  expect(await ws.list("/invitations")).toMatchObject([{ email: "kept@example.com" }]);
  expect(await ws.list("/audit?action=invitation.withdrawn")).toHaveLength(1);
});

test.each([
  [{ scope: "read" }, { name: "Required." }],
  [{ name: "x", scope: "admin" }, { scope: "Must be one of read, write." }],
  [{ name: "x", scope: "read", expiresAt: "2020-01-01" }, { expiresAt: "Must be in the future." }],
])("refuses %j", async (body, fields) => {
  const { status, body: reply } = await (await herald.workspace()).call("POST", "/api-keys", body);
  expect([status, reply.error.fields]).toEqual([422, fields]);
});
