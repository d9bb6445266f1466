import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { forgetConnection } from "@/lib/core/state/forget-connection.sql";
import { FLAP_WINDOW } from "@/lib/core/state/news";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { applyEvents, record, storyteller } from "../../support/domain-events";
import { useHerald } from "../../support/herald";
import { histories } from "../../unit/core/state/histories";
import {
  at,
  came,
  coming,
  delegated,
  eventsOf,
  expired,
  leaving,
  left,
  on,
  outcomeOf,
  registered,
  renewed,
  step,
  synced,
} from "../../unit/core/state/stories";

const herald = useHerald({ worker: false });

const readAgain = <T>(event: T) => ({ ...event, reprocess: "quiet" as const });

async function setUp() {
  const ws = await herald.workspace();
  return { ws, ...(await storyteller(ws)) };
}

describe("stored state", () => {
  it("is what the events give in order, however they arrive and whichever workers take them", async () => {
    const { ws, a, b } = await setUp();
    const now = new Date("2027-01-11");
    let run = 0;
    await fc.assert(
      fc.asyncProperty(histories, async ({ events, arrivals }) => {
        const names = [`one-${++run}.example`, `two-${run}.example`];
        const place = (event: (typeof events)[number], index: number) => ({
          ...event,
          id: `${event.id}_${run}`,
          workspaceId: ws.id,
          connectionId: event.connectionId && (event.connectionId === "a" ? a : b),
          domains: index % 2 ? names : names.toReversed(),
        });
        const distinct = [...new Set(arrivals)].map(place);
        const batches = [0, 1, 2].map((worker) => distinct.filter((_, index) => index % 3 === worker));
        await Promise.all(batches.map((batch) => applyEvents(batch, now)));
        const check = async () => {
          const expected = outcomeOf(events.map(place), now);
          const stored = await db().domain.findFirstOrThrow({
            where: { name: names[0] },
            include: { problems: { where: { closedAt: null } }, timeline: true },
          });
          expect(stored).toMatchObject({
            status: expected.status,
            deadline: expected.deadline?.value ?? null,
            inPortfolio: expected.inPortfolio,
          });
          // Some orders of arrival make a problem flap, and the news of its end then has to be looked at again.
          const endOfFlap = new Date(Math.min(now.getTime() + FLAP_WINDOW, expected.reviewAt?.getTime() ?? Infinity));
          expect([expected.reviewAt, endOfFlap]).toContainEqual(stored.reviewAt);
          expect(stored.problems.map(({ key, eventId }) => key + eventId).sort()).toEqual(
            expected.problems.map(({ key, eventId }) => key + eventId).sort(),
          );
          expect(stored.timeline).toHaveLength(events.length);
        };
        await check();
        await applyEvents(distinct.slice(0, 2).map(readAgain), now);
        await check();
      }),
      // Shrinking a failure against the database takes longer than the test may, and would hide it.
      { seed: 13, numRuns: 25, endOnFailure: true },
    );
  });

  it("takes back what an event stated when it is read again", async () => {
    const { ws, a } = await setUp();
    const [first, second] = eventsOf([registered, expired]).map((event) => ({
      ...event,
      workspaceId: ws.id,
      connectionId: a,
    }));
    const apply = (...events: unknown[]) => applyEvents(events as never);
    await apply(first, second);
    await apply(readAgain({ ...second, domains: ["other.example"] }));
    expect(await ws.list("/domains")).toMatchObject([
      { name: "example.com", status: "active", problems: [] },
      { name: "other.example", status: "expired" },
    ]);
    await apply(readAgain({ ...second, domains: [] }));
    expect(await ws.list("/domains")).toHaveLength(1);
  });

  it("outlives the purging of events, and so does the timeline", async () => {
    const { ws, tell } = await setUp();
    await tell("example.com", [registered, renewed]);
    await db().event.deleteMany({ where: { workspaceId: ws.id } });
    await tell("example.com", [on(0.5, expired)]);
    expect(await ws.get("/domains/example.com")).toMatchObject({ status: "active", expiresOn: "2028-12-06" });
    expect((await ws.list("/domains/example.com/timeline")).map(({ purged }) => purged)).toEqual([true, false, true]);
  });

  it("links each value to the event that stated it", async () => {
    const { ws, tell, a } = await setUp();
    const ids = await tell("example.com", [registered, delegated("ns1.example"), synced({ renewBy: "2027-11-29" })]);
    expect(await ws.get("/domains/example.com")).toMatchObject({
      expiresOn: "2027-12-06",
      renewBy: "2027-11-29",
      deadline: "2027-11-29",
      nameservers: ["ns1.example"],
      setBy: { status: ids[0], expiresOn: ids[0], nameservers: ids[1], renewBy: ids[2] },
      holdings: [{ connectionId: a, connectionName: "First", current: true }],
    });
  });
});

describe("a timeline", () => {
  it("is the same in any order of arrival, with each change from the value before it", async () => {
    const { ws, draftsOf } = await setUp();
    const steps = [registered, delegated("a.example"), expired, renewed, delegated(), delegated("b.example")];
    await record(draftsOf("forwards.example", steps));
    for (const draft of draftsOf("backwards.example", steps).reverse()) await record([draft]);
    for (const name of ["forwards.example", "backwards.example"]) {
      expect((await ws.list(`/domains/${name}/timeline`)).map(({ changes }) => changes)).toEqual([
        [{ field: "nameservers", before: ["a.example"], after: ["b.example"] }],
        [],
        [{ field: "expiresOn", before: "2027-12-06", after: "2028-12-06" }],
        [],
        [{ field: "nameservers", before: null, after: ["a.example"] }],
        [{ field: "expiresOn", before: null, after: "2027-12-06" }],
      ]);
    }
    expect(await ws.list("/domains/backwards.example/timeline?category=renewal")).toMatchObject([
      { changes: [{ before: "2027-12-06" }] },
    ]);
  });

  it("pages through events and notes of one instant without loss or repeats", async () => {
    const { ws, tell } = await setUp();
    await tell("example.com", [on(-900, registered)]);
    const note = await ws.post("/domains/example.com/notes", { text: "Called the owner" });
    const unknown = step("other", "info");
    await tell("example.com", [unknown, unknown, renewed], { occurredAt: new Date(note.occurredAt) });
    const ids = [];
    for (let cursor = ""; cursor !== null;) {
      const page = await ws.get(`/domains/example.com/timeline?limit=1&cursor=${cursor}`);
      ids.push(page.data[0].id);
      cursor = page.nextCursor;
    }
    expect(ids).toEqual((await ws.list("/domains/example.com/timeline")).map(({ id }) => id));
    expect(ids.indexOf(note.id)).toBe(3);
    expect(ids).toHaveLength(5);
  });
});

describe("a move between own connections", () => {
  const lost = { ...left, severity: "critical" as const };

  it.each([
    ["out first", [registered, lost, at("b", came)]],
    ["in first", [registered, at("b", came), lost]],
  ])("shows as a move: %s", async (_, steps) => {
    const { ws, b, draftsOf } = await setUp();
    for (const draft of draftsOf("example.com", steps)) await record([draft]);
    expect(await ws.get("/domains/example.com")).toMatchObject({
      status: "active",
      connectionId: b,
      problems: [],
      move: { from: { connectionName: "First" }, to: { connectionName: "Second" }, done: true },
    });
    expect(await ws.list("/domains/example.com/timeline?category=transfer_out")).toMatchObject([
      { severity: "info", move: { direction: "to", connectionName: "Second" } },
    ]);
  });

  it("raises no critical event once the arrival is known to be under way, while a real loss does", async () => {
    const { ws, tell } = await setUp();
    await tell("moved.example", [registered, at("b", coming)]);
    await tell("moved.example", [on(2, { ...leaving, severity: "critical" }), on(3, lost)]);
    await tell("lost.example", [registered, lost]);
    const events = await db().event.findMany({
      where: { workspaceId: ws.id, category: "transfer_out" },
      orderBy: { position: "asc" },
    });
    expect(events.map(({ severity }) => severity)).toEqual(["info", "info", "critical"]);
    expect(events[1]?.summary).toContain("a move to your Openprovider account");
  });

  it("does not make a move of a later loss from the new provider", async () => {
    const { ws, tell } = await setUp();
    await tell("example.com", [came, lost, at("b", came), at("b", lost)]);
    expect((await ws.list("/domains/example.com/timeline")).map(({ move }) => move?.direction)).toEqual([
      undefined,
      "from",
      "to",
      undefined,
    ]);
  });
});

describe("a deleted connection", () => {
  it("with its history kept leaves its domains findable, outside the portfolio and without problems", async () => {
    const { ws, tell, a } = await setUp();
    await tell("example.com", [registered, expired]);
    await inTransaction((tx) => forgetConnection(tx, a, { keepHistory: true }));
    expect(await ws.list("/domains")).toMatchObject([
      { status: "expired", inPortfolio: false, connectionId: null, problems: [] },
    ]);
    expect(await ws.list("/domains/example.com/timeline")).toHaveLength(2);
  });

  it("without its history leaves only what other connections and people have said", async () => {
    const { ws, tell, a, b } = await setUp();
    await tell("only.example", [registered]);
    await tell("noted.example", [registered]);
    await tell("shared.example", [at("b", registered), renewed]);
    await ws.post("/domains/noted.example/notes", { text: "Keep" });
    await inTransaction((tx) => forgetConnection(tx, a, { keepHistory: false }));
    expect(await ws.list("/domains")).toMatchObject([
      { name: "noted.example", status: "unknown", inPortfolio: false },
      { name: "shared.example", connectionId: b, expiresOn: "2027-12-06" },
    ]);
  });
});
