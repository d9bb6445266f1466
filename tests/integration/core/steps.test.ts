import { describe, expect, it, vi } from "vitest";
import { db } from "@/lib/infra/db/database";
import { DAY } from "@/lib/shared/text/dates";
import { raise } from "../../support/deliveries";
import { useHerald, type TestWorkspace } from "../../support/herald";

const herald = useHerald({ worker: false });

/** Follows `nextCursor` to the end, and gives every reply. */
async function finish(ws: TestWorkspace, path: string, body: object, cursor?: string) {
  const replies = [await ws.post(path, { ...body, cursor })];
  while (replies.at(-1).nextCursor) replies.push(await ws.post(path, { ...body, cursor: replies.at(-1).nextCursor }));
  return replies;
}

async function waiting(ws: TestWorkspace) {
  return (await ws.list("/events?acknowledged=false")).map(({ id }) => id).sort();
}

async function namesAt(ws: TestWorkspace, query: string) {
  return (await ws.list(`/domains?${query}`)).map(({ name }) => name);
}

async function audited(ws: TestWorkspace, action: string) {
  const entries = await db().auditEntry.findMany({ where: { workspaceId: ws.id, action }, orderBy: { id: "asc" } });
  return entries.map(({ summary }) => summary);
}

const named = (letters: string) => [...letters].map((letter) => `${letter}.example`);

async function portfolio(letters: string) {
  const ws = await herald.workspace();
  await ws.post("/domains", { names: named(letters), tags: ["old"] });
  return ws;
}

describe("acknowledging in steps", () => {
  it("gives the total, notes every event, and audits what each step did", async () => {
    const ws = await herald.workspace();
    await raise(ws, 6);
    const replies = await finish(ws, "/events/ack", { filter: {}, note: "Seen", limit: 3 });
    const { acknowledgedAt } = replies[0];
    expect(replies).toEqual([
      { count: 3, acknowledgedAt, total: 6, nextCursor: expect.any(String) },
      { count: 3, acknowledgedAt, nextCursor: null },
    ]);
    expect(await ws.list("/events")).toMatchObject(Array(6).fill({ acknowledgedAt, notes: [{ text: "Seen" }] }));
    expect(await audited(ws, "event.acknowledged")).toEqual(Array(2).fill("Acknowledged 3 events, noting “Seen”"));
  });

  it("spares events that arrive between steps, however old they are", async () => {
    const ws = await herald.workspace();
    await raise(ws, 3);
    const body = { filter: {}, limit: 2 };
    const { nextCursor } = await ws.post("/events/ack", body);
    const late = await raise(ws, 2, { occurredAt: new Date("2020-01-01") });
    await finish(ws, "/events/ack", body, nextCursor);
    expect(await waiting(ws)).toEqual(late);
  });

  it("changes nothing twice when a step is sent again", async () => {
    const ws = await herald.workspace();
    await raise(ws, 4);
    const body = { filter: {}, note: "Seen", limit: 2 };
    const { nextCursor: cursor } = await ws.post("/events/ack", body);
    expect((await ws.post("/events/ack", { ...body, cursor })).count).toBe(2);
    expect(await ws.post("/events/ack", { ...body, cursor })).toMatchObject({ count: 0, nextCursor: null });
    expect(await ws.list("/events")).toMatchObject(Array(4).fill({ notes: [{ text: "Seen" }] }));
  });

  it("is undone in steps after it was stopped, without touching an earlier acknowledgement", async () => {
    const ws = await herald.workspace();
    const [earlier, ...rest] = await raise(ws, 7);
    await ws.post("/events/ack", { ids: [earlier] });
    const body = { filter: {}, limit: 2 };
    const { nextCursor: cursor, acknowledgedAt } = await ws.post("/events/ack", body);
    await ws.post("/events/ack", { ...body, cursor });
    expect(await waiting(ws)).toHaveLength(2);
    expect(await finish(ws, "/events/unack", { filter: {}, acknowledgedAt, limit: 3 })).toMatchObject([
      { count: 3, total: 4 },
      { count: 1 },
    ]);
    expect(await waiting(ws)).toEqual(rest);
  });

  it("refuses a cursor that would backdate an acknowledgement by more than a day", async () => {
    const ws = await herald.workspace();
    await raise(ws, 2);
    const { nextCursor: cursor } = await ws.post("/events/ack", { filter: {}, limit: 1 });
    const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 1.5 * DAY);
    const reply = await ws.call("POST", "/events/ack", { filter: {}, limit: 1, cursor });
    clock.mockRestore();
    expect(reply).toMatchObject({ status: 400, body: { error: { message: "That cursor has expired." } } });
    expect(await waiting(ws)).toHaveLength(1);
  });
});

describe("labelling in steps", () => {
  it("misses none when the change takes domains out of the filter, and spares new ones", async () => {
    const ws = await portfolio("abcde");
    const body = { filter: { tag: "old" }, addTags: ["new"], removeTags: ["old"], limit: 2 };
    const first = await ws.post("/domains/labels", body);
    expect(first).toMatchObject({ count: 2, total: 5 });
    await ws.post("/domains", { names: named("z"), tags: ["old"] });
    await finish(ws, "/domains/labels", body, first.nextCursor);
    expect([await namesAt(ws, "tag=new"), await namesAt(ws, "tag=old")]).toEqual([named("abcde"), named("z")]);
    expect(await audited(ws, "domain.labelled")).toEqual(
      ["2 domains", "2 domains", "1 domain"].map((what) => `Changed the tags or customer of ${what}`),
    );
  });

  it("keeps the steps before one that is refused, and none of that one", async () => {
    const ws = await portfolio("abcd");
    await ws.patch("/domains/d.example", { tags: Array.from({ length: 50 }, (_, index) => `t${index}`) });
    const body = { filter: {}, addTags: ["new"], limit: 2 };
    const { nextCursor: cursor } = await ws.post("/domains/labels", body);
    expect((await ws.call("POST", "/domains/labels", { ...body, cursor })).status).toBe(422);
    expect(await namesAt(ws, "tag=new")).toEqual(named("ab"));
  });
});

describe("removing in steps", () => {
  it("counts each domain that a provider holds once, and spares new ones", async () => {
    const ws = await portfolio("abcdefg");
    const { id: connectionId } = await ws.post("/connections", {
      provider: "coldmail",
      name: "Cold Mail",
      config: { secret: "s".repeat(32) },
    });
    await db().domain.updateMany({
      where: { workspaceId: ws.id, name: { in: named("adg") } },
      data: { connectionId, status: "active" },
    });
    const body = { filter: { tag: "old" }, limit: 2 };
    const first = await ws.post("/domains/remove", body);
    expect(first).toMatchObject({ removed: named("bc"), kept: 1, total: 4 });
    await ws.post("/domains", { names: named("z"), tags: ["old"] });
    expect(await finish(ws, "/domains/remove", body, first.nextCursor)).toEqual([
      { removed: named("ef"), kept: 2, nextCursor: null },
    ]);
    expect(await namesAt(ws, "inPortfolio=true")).toEqual(named("adgz"));
    expect(await audited(ws, "domains.removed")).toEqual(Array(2).fill("Removed 2 domains from the portfolio"));
  });
});

describe.each([
  ["/events/ack", {}, ["acknowledgedAt", "count"]],
  ["/events/unack", {}, ["count"]],
  ["/domains/labels", { addTags: ["new"] }, ["count"]],
  ["/domains/remove", {}, ["kept", "removed"]],
])("%s", (path, change, fields) => {
  const body = { filter: {}, ...change };

  it("says nothing of steps without `limit`", async () => {
    expect(Object.keys(await (await portfolio("ab")).post(path, body)).sort()).toEqual(fields);
  });

  it("ends at once when nothing matches", async () => {
    const ws = await herald.workspace();
    expect(await ws.post(path, { ...body, limit: 1 })).toMatchObject({ total: 0, nextCursor: null });
  });

  it("refuses a wrong limit, a cursor with no limit, and a cursor that it did not give", async () => {
    const ws = await portfolio("a");
    const statuses: number[] = [];
    for (const step of [{ limit: 0 }, { limit: 5001 }, { cursor: "abc" }, { limit: 1, cursor: "abc" }])
      statuses.push((await ws.call("POST", path, { ...body, ...step })).status);
    expect(statuses).toEqual([422, 422, 422, 400]);
  });
});
