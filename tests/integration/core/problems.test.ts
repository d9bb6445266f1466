import { expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { readRecord } from "@/lib/portfolio/registry/record";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { applyEvents, storyteller } from "../../support/domain-events";
import { useHerald } from "../../support/herald";
import {
  coming,
  eventsOf,
  expired,
  imported,
  leaving,
  registered,
  renewed,
  step,
  type Step,
  synced,
} from "../../unit/core/state/stories";
import { inDays } from "../portfolio/support";

const herald = useHerald({ worker: false });

async function setUp() {
  const ws = await herald.workspace();
  const teller = await storyteller(ws);
  const daysAgo = (days: number, name: string, what: Step) =>
    teller.tell(name, [what], { occurredAt: fromNow(-days * DAY) });
  return { ws, daysAgo, ...teller };
}

it("lists the most pressing first, each with what will happen and what to do", async () => {
  const { ws, daysAgo } = await setUp();
  await daysAgo(3, "order.example", step("registration", "failed"));
  await daysAgo(3, "later.example", synced({ status: "active", expiresOn: inDays(20), autoRenew: false }));
  await daysAgo(3, "leaving.example", leaving);
  await daysAgo(3, "lapsed.example", expired);
  const first = await ws.get("/problems?limit=3");
  const problems = [...first.data, ...(await ws.get(`/problems?cursor=${first.nextCursor}`)).data];
  expect(problems).toMatchObject([
    { domain: "lapsed.example", kind: "expired", dueAt: null, action: expect.stringContaining("Renew") },
    { domain: "leaving.example", dueIsEstimate: true, consequence: expect.stringContaining("leaves") },
    { domain: "later.example", dueOn: inDays(20), severity: "warning" },
    { domain: "order.example" },
  ]);
  expect(await ws.list("/problems?kind=expired")).toHaveLength(1);
  expect(await ws.list("/problems?domain=LATER.example")).toHaveLength(1);
});

it("hides a snoozed problem until its time, through events that leave it as it is", async () => {
  const { ws, daysAgo } = await setUp();
  await daysAgo(3, "example.com", leaving);
  const [{ id }] = await ws.list("/problems");
  expect((await ws.call("POST", "/problems/snooze", { ids: [id], until: "2020-01-01" })).status).toBe(422);
  await ws.post("/problems/snooze", { ids: [id], until: inDays(2), note: "Asked the owner" });
  await daysAgo(0, "example.com", leaving);
  expect(await ws.list("/problems")).toEqual([]);
  expect(await ws.list("/problems?state=snoozed")).toMatchObject([
    { id, note: "Asked the owner", handledBy: ws.email },
  ]);
  await db().problem.update({ where: { id }, data: { snoozedUntil: fromNow(-1) } });
  expect(await ws.list("/problems")).toMatchObject([{ id, state: "open" }]);
});

it("keeps a dismissed problem away until it is reopened, or happens again", async () => {
  const { ws, daysAgo } = await setUp();
  await daysAgo(9, "example.com", registered);
  await daysAgo(8, "example.com", expired);
  const ids = (await ws.list("/problems")).map(({ id }) => id);
  await ws.post("/problems/dismiss", { ids, note: "Meant to lapse" });
  expect(await ws.get("/problems/count")).toEqual({ open: 0, critical: 0, snoozed: 0, dismissed: 1 });
  await ws.post("/problems/reopen", { ids });
  expect(await ws.list("/problems")).toMatchObject([{ note: null }]);
  await ws.post("/problems/dismiss", { ids });
  await daysAgo(7, "example.com", renewed);
  expect(await ws.list("/problems?state=closed")).toMatchObject([{ kind: "expired" }]);
  await daysAgo(1, "example.com", expired);
  expect(await ws.list("/problems")).toMatchObject([{ kind: "expired", handledBy: null }]);
});

it("brings a dismissed warning back when it turns critical", async () => {
  const { ws, daysAgo } = await setUp();
  await daysAgo(2, "example.com", synced({ status: "active", expiresOn: inDays(20), autoRenew: false }));
  await ws.post("/problems/dismiss", { ids: [(await ws.list("/problems"))[0].id] });
  await daysAgo(1, "example.com", synced({ renewBy: inDays(3) }));
  expect(await ws.list("/problems")).toMatchObject([{ kind: "deadline_near", severity: "critical" }]);
});

it("lets neither a viewer nor another workspace dismiss a problem", async () => {
  const { ws, daysAgo } = await setUp();
  await daysAgo(1, "example.com", expired);
  const ids = (await ws.list("/problems")).map(({ id }) => id);
  expect((await (await ws.as("viewer")).call("POST", "/problems/dismiss", { ids })).status).toBe(403);
  expect(await (await herald.workspace()).post("/problems/dismiss", { ids })).toEqual({ count: 0 });
  expect(await ws.list("/problems")).toHaveLength(1);
});

it("opens a problem whose time came while no worker ran", async () => {
  const { ws, a } = await setUp();
  const then = fromNow(-10 * DAY);
  const events = eventsOf([{ ...coming, workspaceId: ws.id, connectionId: a, occurredAt: then }]);
  await applyEvents(events, then);
  expect(await ws.list("/problems")).toEqual([]);
  herald.startWorker();
  await expect.poll(() => ws.list("/problems")).toMatchObject([{ kind: "transfer_stalled" }]);
  await herald.stopWorker();
});

it("does not vouch for a domain that is overdue, however lately its registry was read", async () => {
  const ws = await herald.workspace();
  const { tell } = await storyteller(ws);
  for (const [name, days] of [
    ["due.example", 100],
    ["overdue.example", -10],
  ] as const) {
    await tell(name, [{ ...imported({ expiresOn: inDays(days) }), occurredAt: fromNow(-20 * DAY) }]);
    const { id: domainId } = await db().domain.findFirstOrThrow({ where: { workspaceId: ws.id, name } });
    const record = { ...readRecord({ objectClassName: "domain", ldhName: name }, name), expiresOn: inDays(days) };
    await db().registryCheck.create({
      data: { domainId, workspaceId: ws.id, record, hasExpiry: true, readAt: new Date() },
    });
  }
  expect((await ws.get("/overview")).standing).toMatchObject({ vouched: 1, unvouched: 1 });
  expect(await ws.list("/domains?standing=vouched")).toMatchObject([{ name: "due.example" }]);
  expect(await ws.list("/domains?standing=unvouched")).toMatchObject([{ name: "overdue.example" }]);
});
