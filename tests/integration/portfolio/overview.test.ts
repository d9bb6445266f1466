import { beforeAll, describe, expect, it } from "vitest";
import { FROM_PROVIDER } from "@/components/events/labels";
import { db } from "@/lib/infra/db/database";
import { DAY, fromNow, HOUR } from "@/lib/shared/text/dates";
import { wallClock } from "@/lib/shared/text/zones";
import { record, storyteller } from "../../support/domain-events";
import { type TestWorkspace, useHerald } from "../../support/herald";
import { at, expired, left, step, synced } from "../../unit/core/state/stories";

const herald = useHerald({ worker: false });

describe("every figure agrees with its list", () => {
  let ws: TestWorkspace;
  const sizeOf = async (path: string) => (await ws.list(path)).length;

  beforeAll(async () => {
    ws = await herald.workspace();
    const { draftsOf } = await storyteller(ws);
    const drafts = Array.from({ length: 150 }, (_, index) => {
      const expiresOn = fromNow((index * 3 - 20) * DAY)
        .toISOString()
        .slice(0, 10);
      const listed = synced({ status: "active", expiresOn, autoRenew: index % 2 === 0 });
      const later = [expired, left, step("renewal", "failed")][index % 10];
      const steps = [listed, ...(later ? [later] : [])].map((what, order) => ({
        ...at(index % 3 ? "a" : "b", what),
        severity: order ? ("critical" as const) : ("info" as const),
        occurredAt: fromNow((order - 2 - index * 5.25) * HOUR),
      }));
      return draftsOf(`name-${index}.example`, steps, { history: index % 7 === 0 });
    });
    await record(drafts.flat());
    await db().event.updateMany({
      where: { workspaceId: ws.id, provider: "openprovider" },
      data: { acknowledgedAt: new Date() },
    });
    const [first, second] = await ws.list("/problems");
    await ws.post("/problems/dismiss", { ids: [first.id] });
    await ws.post("/problems/snooze", { ids: [second.id], until: fromNow(DAY).toISOString() });
  });

  it("for problems, domains and the inbox", async () => {
    const { atRisk, portfolio, problems, unacknowledged } = await ws.get("/overview");
    const figures = {
      "/domains?problem=critical": atRisk,
      "/domains?inPortfolio=true": portfolio,
      "/problems": problems.open,
      "/problems?severity=critical": problems.critical,
      "/problems?state=snoozed": problems.snoozed,
      "/problems?state=dismissed": problems.dismissed,
      "/events?acknowledged=false&inbox=true": unacknowledged.count,
      "/events?acknowledged=false&inbox=true&severity=critical": unacknowledged.critical,
    };
    for (const [path, figure] of Object.entries(figures)) {
      expect(figure, path).toBeGreaterThan(0);
      expect(await sizeOf(path), path).toBe(figure);
    }
  });

  it("for deadlines", async () => {
    const { overdue, dueSoon, dueByMonth } = await ws.get("/overview");
    for (const { dueFrom = "", dueTo, count } of [overdue, dueSoon, ...dueByMonth]) {
      expect(await sizeOf(`/domains?inPortfolio=true&dueFrom=${dueFrom}&dueTo=${dueTo}`)).toBe(count);
    }
    expect(Math.min(overdue.count, dueSoon.count, dueByMonth[11].count)).toBeGreaterThan(0);
  });

  it.each(["Pacific/Honolulu", "Pacific/Auckland", "Asia/Katmandu"])("for events by day in %s", async (timeZone) => {
    const { eventsByDay } = await ws.get(`/overview?timeZone=${timeZone}`);
    const days: Record<string, Record<string, number>> = {};
    for (const { occurredAt, provider } of await ws.list(`/events?source=${FROM_PROVIDER}`)) {
      const counts = (days[wallClock(new Date(occurredAt), timeZone).date] ??= {});
      counts[provider] = (counts[provider] ?? 0) + 1;
    }
    expect(eventsByDay).toHaveLength(30);
    expect(Object.keys(days).length).toBeGreaterThan(5);
    for (const { day, counts } of eventsByDay) expect(counts, day).toEqual(days[day] ?? {});
  });
});

it("ticks off set-up steps as they are done", async () => {
  const ws = await herald.workspace();
  const setup = async () => (await ws.get("/overview")).setup;
  expect(await setup()).toEqual({
    connection: false,
    event: false,
    expiry: false,
    registry: false,
    destination: false,
  });
  const { tell } = await storyteller(ws);
  await tell("example.com", [expired]);
  expect(await setup()).toEqual({ connection: true, event: true, expiry: false, registry: false, destination: false });
  await tell("example.com", [synced({ expiresOn: "2099-01-01" })]);
  await ws.webhook();
  expect(await setup()).toEqual({ connection: true, event: true, expiry: true, registry: false, destination: true });
  const empty = await herald.workspace();
  await empty.patch("/workspace", { registryChecks: true });
  expect((await empty.get("/overview")).setup).toMatchObject({ registry: true });
  expect((await ws.call("GET", "/overview?timeZone=Mars/Olympus")).status).toBe(422);
});
