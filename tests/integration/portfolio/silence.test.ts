import { describe, expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { useHerald } from "../../support/herald";
import { eventsOf, hold, importFile, inDays, numbered, sync, toldTo } from "./support";

const herald = useHerald();

const fileOf = (rows: Record<string, string>) =>
  ["domain,expiry", ...Object.entries(rows).map((row) => row.join())].join("\n");

async function setUp(provider: "dnsimple" | "opensrs" = "dnsimple") {
  const ws = await herald.workspace();
  await ws.put("/reminders", { days: [] });
  const connection = await ws.connect(provider);
  const onCall = await ws.webhook({ kind: "slack", notifyOn: "important", minSeverity: "critical" });
  const problems = async () => (await ws.list("/problems")).map(({ kind, severity }) => `${kind} ${severity}`);
  return { ws, connection, standIn: connection.standIn, onCall, problems };
}

describe("a deadline that has passed", () => {
  it("is critical where the provider still lists the domain, and the first sync's summary names it", async () => {
    const { ws, connection, standIn, onCall, problems } = await setUp();
    hold(standIn, ["fine.example"]);
    hold(standIn, ["late.example"], { expiresOn: inDays(-10), staysRegistered: true });
    await sync(ws, connection);

    expect(await problems()).toEqual(["overdue critical"]);
    expect(await toldTo(onCall)).toEqual(["herald.sync_summary"]);
    expect(await eventsOf(ws, { type: "herald.sync_summary" })).toMatchObject([
      { summary: expect.stringContaining("1 open problem (1 critical): late.example") },
    ]);
    expect(await ws.get("/overview")).toMatchObject({ atRisk: 1, standing: { vouched: 1, unvouched: 0 } });

    hold(standIn, ["late.example"], { expiresOn: inDays(355) });
    await sync(ws, connection);
    expect(await problems()).toEqual([]);
  });

  it("is a warning that says what would help where it comes from a file", async () => {
    const { ws } = await setUp();
    await importFile(ws, fileOf({ "old.example": inDays(-7) }));
    expect(await ws.list("/problems")).toMatchObject([
      { kind: "overdue", severity: "warning", detail: expect.stringContaining("Connect the provider") },
    ]);
    await expect.poll(() => eventsOf(ws, { type: "herald.problem_opened" })).toHaveLength(1);
  });
});

describe("a file", () => {
  it("does not close a problem that the provider's list keeps showing", async () => {
    const { ws, connection, standIn, problems } = await setUp();
    hold(standIn, ["shop.example"], { expiresOn: inDays(6), autoRenew: false });
    await sync(ws, connection);
    await importFile(ws, fileOf({ "shop.example": inDays(371) }));
    await sync(ws, connection);
    await sync(ws, connection);
    expect(await problems()).toEqual(["deadline_near critical", "expiry_conflict warning"]);
    expect(await ws.get("/domains/shop.example")).toMatchObject({ deadline: inDays(6) });
  });

  it("has a domain watched again after it was transferred away", async () => {
    const { ws, connection, standIn } = await setUp("opensrs");
    await standIn.tell("transferred_out", { domain: "shop.example", at: fromNow(-DAY) });
    await connection.poll();
    await ws.events(1);
    expect(await ws.list("/domains?inPortfolio=true")).toEqual([]);
    await importFile(ws, fileOf({ "shop.example": inDays(100) }));
    expect(await ws.list("/domains?inPortfolio=true")).toMatchObject([{ deadline: inDays(100) }]);
  });
});

it("carries an open problem over when a connection is deleted and its account is added again", async () => {
  const { ws, connection, standIn, problems } = await setUp("opensrs");
  await standIn.tell("verification_suspended", { domain: "shop.example", at: fromNow(-DAY) });
  await connection.poll();
  await expect.poll(problems).toEqual(["verification_suspended critical"]);
  await ws.call("DELETE", `/connections/${connection.id}?history=keep`);
  await expect.poll(problems).toEqual([]);

  const again = await ws.connect("opensrs");
  hold(again.standIn, ["shop.example"]);
  await sync(ws, again);
  expect(await problems()).toEqual(["verification_suspended critical"]);
});

it("tells a destination that is limited to a tag of its one domain among 101 that go missing", async () => {
  const { ws, connection, standIn, onCall } = await setUp();
  hold(standIn, numbered(101));
  await sync(ws, connection);
  await ws.patch("/domains/shop77.example", { tags: ["vip"] });
  const vip = await ws.webhook({ kind: "slack", notifyOn: "important", tags: ["vip"] });
  standIn.portfolio.clear();
  await sync(ws, connection);

  expect(await toldTo(onCall)).toEqual(["herald.sync_summary"]);
  const told = await db().event.findMany({ where: { deliveries: { some: { destinationId: vip.id } } } });
  expect(told).toMatchObject([{ severity: "critical", summary: expect.stringContaining("shop77.example") }]);
});

it("vouches only for dated domains on a list that was read lately, and lists the others by reason", async () => {
  const { ws, connection, standIn } = await setUp();
  hold(standIn, ["listed.example"]);
  await sync(ws, connection);
  await importFile(ws, fileOf({ "dated.example": inDays(100), "bare.example": "" }));
  const names = async (standing: string) => (await ws.list(`/domains?standing=${standing}`)).map(({ name }) => name);

  expect((await ws.get("/overview")).standing).toMatchObject({ vouched: 1, unvouched: 2 });
  expect(await names("vouched")).toEqual(["listed.example"]);
  expect(await names("no_sync")).toEqual(["dated.example"]);
  expect(await names("no_expiry")).toEqual(["bare.example"]);

  await db().domainSync.update({ where: { connectionId: connection.id }, data: { lastSuccessAt: fromNow(-3 * DAY) } });
  const { standing } = await ws.get("/overview");
  expect(standing).toMatchObject({ vouched: 0, unvouched: 3 });
  expect(standing.doubts).toContainEqual(
    expect.objectContaining({ reason: "source_quiet", connectionId: connection.id, count: 1 }),
  );
  expect(await names("source_quiet")).toEqual(["listed.example"]);
});
