import { describe, expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { deliveriesTo, raise } from "../../support/deliveries";
import { useHerald, type TestWorkspace } from "../../support/herald";

const herald = useHerald({ worker: false });

async function waiting(ws: TestWorkspace) {
  return (await ws.list("/events?acknowledged=false")).map(({ id }) => id).sort();
}

function audited(ws: TestWorkspace) {
  return db().auditEntry.findMany({
    where: { workspaceId: ws.id, action: { startsWith: "event." } },
    orderBy: { id: "asc" },
  });
}

describe("acknowledging", () => {
  it("records who, when and the note, on the event and in the audit log", async () => {
    const ws = await herald.workspace();
    const member = await ws.as("member");
    const [id, other] = await raise(ws, 2);
    const { count, acknowledgedAt } = await member.post("/events/ack", { ids: [id, id], note: " Topped up " });
    expect(count).toBe(1);
    expect(await ws.get(`/events/${id}`)).toMatchObject({
      acknowledgedAt,
      acknowledgedBy: member.email,
      note: "Topped up",
    });
    expect(await waiting(ws)).toEqual([other]);
    expect(await audited(ws)).toMatchObject([
      { actorName: member.email, targetId: id, summary: expect.stringContaining("Topped up") },
    ]);
  });

  it("leaves an earlier acknowledgement as it was", async () => {
    const ws = await herald.workspace();
    const ids = await raise(ws);
    await ws.post("/events/ack", { ids, note: "First" });
    expect((await (await ws.as("member")).post("/events/ack", { ids, note: "Second" })).count).toBe(0);
    expect(await ws.get(`/events/${ids[0]}`)).toMatchObject({ acknowledgedBy: ws.email, note: "First" });
    expect((await audited(ws)).map(({ action }) => action)).toEqual(["event.acknowledged", "event.note_added"]);
  });

  it("counts each event once when several people act at the same moment", async () => {
    const ws = await herald.workspace();
    const ids = await raise(ws, 40);
    const bodies = [{ ids }, { ids: ids.toReversed() }, { filter: {} }, { ids: ids.slice(10) }];
    const replies = await Promise.all(bodies.map((body) => ws.post("/events/ack", body)));
    expect(replies.reduce((sum, { count }) => sum + count, 0)).toBe(40);
  });

  it("takes everything that matches a filter, across batches, and nothing else", async () => {
    const ws = await herald.workspace();
    await raise(ws, 2100, { category: "dns", domains: [] });
    const others = await raise(ws, 2);
    expect((await ws.post("/events/ack", { filter: { category: "dns" } })).count).toBe(2100);
    expect(await waiting(ws)).toEqual(others);
  });

  it("spares events that arrived after the count, however old they are", async () => {
    const ws = await herald.workspace();
    await raise(ws, 3);
    const { position } = await ws.get("/events/counts");
    const late = await raise(ws, 1, { occurredAt: new Date("2020-01-01") });
    expect((await ws.post("/events/ack", { filter: {}, upTo: position })).count).toBe(3);
    expect(await waiting(ws)).toEqual(late);
  });

  it("cannot reach another workspace's events", async () => {
    const [ws, stranger] = [await herald.workspace(), await herald.workspace()];
    const [open, done] = await raise(ws, 2);
    await ws.post("/events/ack", { ids: [done] });
    await raise(stranger, 5);
    expect((await stranger.post("/events/ack", { ids: [open] })).count).toBe(0);
    expect((await stranger.post("/events/unack", { ids: [done] })).count).toBe(0);
    expect((await stranger.post("/events/ack", { filter: {} })).count).toBe(5);
    expect(await waiting(ws)).toEqual([open]);
  });

  it("notifies no one, and later events still update the domain and arrive unacknowledged", async () => {
    const ws = await herald.workspace();
    const destination = await ws.webhook();
    const ids = await raise(ws, 1, { facts: { status: "active", expiresOn: "2040-01-01" } });
    await ws.post("/events/ack", { ids, note: "Seen" });
    await ws.post("/events/unack", { ids });
    await ws.post("/events/ack", { ids });
    expect(await deliveriesTo(destination.id)).toHaveLength(1);

    const later = await raise(ws, 1, { facts: { expiresOn: "2041-01-01" } });
    expect(await waiting(ws)).toEqual(later);
    expect((await ws.get("/domains/shop0.example")).expiresOn).toBe("2041-01-01");
  });

  it.each([
    ["no selection", {}, "either"],
    ["both ids and a filter", { ids: [], filter: {} }, "either"],
    ["a misspelt filter", { filter: { severty: "info" } }, "severty"],
    ["too long a note", { filter: {}, note: "a".repeat(1001) }, "1,000 characters"],
    ["too many ids", { ids: Array(1001).fill("evt_1") }, "use a filter"],
  ])("refuses %s and changes nothing", async (_, body, cause) => {
    const ws = await herald.workspace();
    const ids = await raise(ws);
    const reply = await ws.call("POST", "/events/ack", body);
    expect(reply).toMatchObject({ status: 422, body: { error: { message: expect.stringContaining(cause) } } });
    expect(await waiting(ws)).toEqual(ids);
  });

  it.each(["ack", "unack"])("keeps %s from viewers and read keys", async (action) => {
    const ws = await herald.workspace();
    for (const caller of [await ws.as("viewer"), await ws.key("read")])
      expect((await caller.call("POST", `/events/${action}`, { filter: {} })).status).toBe(403);
  });
});

describe("undoing", () => {
  it("clears who, when and the note", async () => {
    const ws = await herald.workspace();
    const ids = await raise(ws);
    await ws.post("/events/ack", { ids, note: "Too soon" });
    expect(await ws.post("/events/unack", { ids })).toEqual({ count: 1 });
    expect(await ws.get(`/events/${ids[0]}`)).toMatchObject({ acknowledgedAt: null, acknowledgedBy: null, note: null });
    expect((await audited(ws)).map(({ action }) => action)).toEqual(["event.acknowledged", "event.unacknowledged"]);
  });

  it("can take back one acknowledgement of a filter without touching earlier ones", async () => {
    const ws = await herald.workspace();
    const [earlier, ...rest] = await raise(ws, 4);
    await ws.post("/events/ack", { ids: [earlier] });
    const { acknowledgedAt } = await ws.post("/events/ack", { filter: {} });
    expect(await ws.post("/events/unack", { filter: {}, acknowledgedAt })).toEqual({ count: 3 });
    expect(await waiting(ws)).toEqual(rest);
  });
});

describe("notes", () => {
  const textsOf = (notes) => notes.map(({ text }) => text);

  it("outlast a colleague who was first, an undo and a repeated request", async () => {
    const ws = await herald.workspace();
    const member = await ws.as("member");
    const ids = await raise(ws);
    await ws.post("/events/ack", { ids, note: "First" });
    for (let n = 0; n < 2; n++) await member.post("/events/ack", { ids, note: "Second" });
    await member.post(`/events/${ids[0]}/notes`, { text: "Third" });
    await ws.post("/events/unack", { ids, note: "Not fixed after all" });
    const [{ notes }] = await ws.list("/events");
    expect(textsOf(notes)).toEqual(["First", "Second", "Third", "Not fixed after all"]);
    expect(notes[1].author).toBe(member.email);
  });

  it("go once on the timeline of each domain, and stay there after a purge", async () => {
    const ws = await herald.workspace();
    await raise(ws, 2, { domains: ["a.example"] });
    const [both] = await raise(ws, 1, { domains: ["a.example", "b.example"] });
    await ws.post("/events/ack", { filter: {}, note: "Invoiced" });
    await db().event.deleteMany({ where: { workspaceId: ws.id } });
    expect(textsOf(await ws.list("/domains/a.example/timeline?category=note"))).toEqual(["Invoiced"]);
    expect(await ws.list("/domains/b.example/timeline?category=note")).toMatchObject([
      { action: "noted_event", text: "Invoiced", author: ws.email, eventId: both, removable: false },
    ]);
  });

  it("of a filter go only on the events that it acknowledges", async () => {
    const ws = await herald.workspace();
    const [earlier, later] = await raise(ws, 2);
    await ws.post("/events/ack", { ids: [earlier] });
    await ws.post("/events/ack", { filter: {}, note: "The rest" });
    expect((await ws.get(`/events/${earlier}`)).notes).toEqual([]);
    expect(textsOf((await ws.get(`/events/${later}`)).notes)).toEqual(["The rest"]);
  });
});
