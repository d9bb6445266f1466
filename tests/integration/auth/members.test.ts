import { describe, expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { auditOf, statusOf, usePeople } from "./support";

const herald = usePeople();

const owners = (workspaceId: string) => db().membership.count({ where: { workspaceId, role: "owner" } });

describe("members", () => {
  it("are listed in pages, and only admins see who lacks two-step sign-in", async () => {
    const ws = await herald.workspace();
    const viewer = await ws.as("viewer");
    const first = await ws.get("/members?limit=1");
    expect(first.data).toMatchObject([{ email: ws.email, role: "owner", twoStep: false }]);
    expect(await viewer.get(`/members?limit=1&cursor=${first.nextCursor}`)).toMatchObject({
      data: [{ email: viewer.email, twoStep: null }],
      nextCursor: null,
    });
  });

  it("have a new role from their next request", async () => {
    const ws = await herald.workspace();
    const person = await ws.as("admin");
    expect(await statusOf(person, "/invitations")).toBe(200);
    await ws.patch(`/members/${person.userId}`, { role: " Member " });
    expect(await statusOf(person, "/invitations")).toBe(403);
    expect(await auditOf(ws.id, "member")).toEqual([`Changed ${person.email} from admin to member`]);
  });

  it.each(["removed", "made a viewer"])("lose their destination and their invitations when %s", async (fate) => {
    const ws = await herald.workspace();
    const person = await ws.as("owner");
    await person.put("/me/destination", {});
    await person.post("/invitations", { email: "way-back@example.com", role: "owner" });
    await ws.post("/invitations", { email: "kept@example.com" });
    if (fate === "removed") await ws.delete(`/members/${person.userId}`);
    else await ws.patch(`/members/${person.userId}`, { role: "viewer" });
    expect(await ws.list("/destinations")).toEqual([]);
    expect(await ws.list("/invitations")).toMatchObject([{ email: "kept@example.com" }]);
  });

  it("can leave, and cannot be touched from another workspace", async () => {
    const [ws, other] = [await herald.workspace(), await herald.workspace()];
    const viewer = await ws.as("viewer");
    expect((await other.call("DELETE", `/members/${viewer.userId}`)).status).toBe(404);
    expect((await other.call("PATCH", `/members/${viewer.userId}`, { role: "admin" })).status).toBe(404);
    expect((await viewer.call("DELETE", `/me/memberships/${other.id}`)).status).toBe(404);
    await viewer.delete(`/me/memberships/${ws.id}`);
    expect((await viewer.get("/me")).workspace).toBeNull();
    expect(await auditOf(ws.id, "member")).toEqual([`${viewer.email} (viewer) left`]);
  });
});

describe("owners", () => {
  it.each(["an admin", "a write key"])("cannot be made, changed or removed by %s", async (who) => {
    const ws = await herald.workspace();
    const [second, admin] = [await ws.as("owner"), await ws.as("admin")];
    const pending = await ws.post("/invitations", { email: "next-owner@example.com", role: "owner" });
    const caller = who === "an admin" ? admin : await ws.key("write");
    const replies = [
      await caller.call("PATCH", `/members/${admin.userId}`, { role: "owner" }),
      await caller.call("PATCH", `/members/${second.userId}`, { role: "viewer" }),
      await caller.call("DELETE", `/members/${second.userId}`),
      await caller.call("POST", "/invitations", { email: "new@example.com", role: "owner" }),
      await caller.call("POST", "/invitations", { email: pending.email, role: "viewer" }),
      await caller.call("DELETE", `/invitations/${pending.id}`),
      await caller.call("POST", "/workspaces", { name: "Mine" }),
    ];
    expect(replies.map(({ status }) => status)).toEqual(replies.map(() => 403));
  });

  it("cannot leave, step down or be removed when last", async () => {
    const ws = await herald.workspace();
    const replies = [
      await ws.call("DELETE", `/me/memberships/${ws.id}`),
      await ws.call("PATCH", `/members/${ws.userId}`, { role: "admin" }),
      await ws.call("DELETE", `/members/${ws.userId}`),
    ];
    expect(replies.map(({ status }) => status)).toEqual([409, 409, 409]);
    expect(replies[0]!.body.error.message).toContain("Make someone else an owner first");
  });

  it.each(["leave", "demote each other", "remove each other"])("keep one when all %s at once", async (race) => {
    for (let round = 0; round < 5; round++) {
      const ws = await herald.workspace();
      const pair = [ws, await ws.as("owner")];
      const replies = pair.map((person, index) => {
        const other = `/members/${pair[1 - index]!.userId}`;
        if (race === "leave") return person.call("DELETE", `/me/memberships/${ws.id}`);
        return race === "remove each other"
          ? person.call("DELETE", other)
          : person.call("PATCH", other, { role: "admin" });
      });
      expect((await Promise.all(replies)).map(({ status }) => status).sort()).toEqual([
        200,
        race === "leave" ? 409 : 403,
      ]);
      expect(await owners(ws.id)).toBe(1);
    }
  });
});

describe("workspaces", () => {
  it("take a name and a time zone, and audit what changed", async () => {
    const ws = await herald.workspace();
    const saved = await ws.patch("/workspace", { name: "Test reseller", timeZone: "europe/amsterdam" });
    expect(saved.timeZone).toBe("Europe/Amsterdam");
    expect((await ws.call("PATCH", "/workspace", { timeZone: "Mars/Olympus" })).body.error.fields.timeZone).toContain(
      "such as",
    );
    expect(await auditOf(ws.id, "workspace")).toEqual(["Set the time zone to Europe/Amsterdam"]);
  });

  it("can be added and switched between, each with its own members", async () => {
    const ws = await herald.workspace();
    const member = await ws.as("member");
    const { id } = await ws.post("/workspaces", { name: "Second brand" });
    await ws.put("/me/workspace", { workspaceId: id });
    expect((await ws.get("/workspace")).name).toBe("Second brand");
    expect(await ws.list("/members")).toMatchObject([{ email: ws.email, role: "owner" }]);
    expect((await member.call("PUT", "/me/workspace", { workspaceId: id })).status).toBe(404);
  });
});
