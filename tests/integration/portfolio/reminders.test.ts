import { expect, it } from "vitest";
import type { DomainFacts } from "@/lib/shared/model/domains";
import { raiseReminders } from "@/lib/portfolio/reminders/send";
import { record, storyteller } from "../../support/domain-events";
import { useHerald } from "../../support/herald";
import { expired, imported, left, on, registered, renewed, step } from "../../unit/core/state/stories";
import { db } from "@/lib/infra/db/database";
import { newId } from "@/lib/infra/runtime/ids";
import { fromNow, HOUR } from "@/lib/shared/text/dates";
import { eventsOf, inDays, numbered, toldTo } from "./support";

const herald = useHerald({ worker: false });

const held = (facts: DomainFacts) => step("registration", "succeeded", { status: "active", ...facts });

/** A workspace with the default reminders, 30, 14, 7 and 1 days before, whose days the test turns. */
async function reseller() {
  const ws = await herald.workspace();
  const story = await storyteller(ws);
  let seen = 0;
  /** Runs the task at each time (noon UTC for a date), and gives the reminders that are new. */
  async function remindAt(...times: string[]) {
    for (const time of times) await raiseReminders(new Date(time.includes("T") ? time : `${time}T12:00Z`));
    const fresh = (await eventsOf(ws, { type: "herald.expiry_reminder" })).slice(seen);
    seen += fresh.length;
    return fresh.map(({ summary }) => summary);
  }
  const firstSeen = (date: string) =>
    db().domain.updateMany({ where: { workspaceId: ws.id }, data: { createdAt: new Date(date) } });
  return { ws, ...story, remindAt, firstSeen };
}

it("reminds once at each offset, however often it looks", async () => {
  const { tell, remindAt } = await reseller();
  await tell("shop.example", [registered]);
  const days = Array.from({ length: 40 }, (_, n) => new Date(Date.UTC(2027, 10, 1 + n)).toISOString());
  expect(await remindAt(...days.flatMap((day) => [day, day]))).toEqual(
    ["in 30 days", "in 14 days", "in 7 days", "tomorrow"].map((when) => `shop.example expires ${when}, on 6 Dec 2027`),
  );
});

it("waits for a sync that is comparing, but not for one that was cut off", async () => {
  const { a: connectionId, tell, remindAt } = await reseller();
  await tell("shop.example", [registered]);
  await db().domainSync.create({ data: { connectionId, phase: "comparing", startedAt: new Date() } });
  expect(await remindAt("2027-11-22")).toEqual([]);
  await db().domainSync.update({ where: { connectionId }, data: { startedAt: fromNow(-2 * HOUR) } });
  expect(await remindAt("2027-11-22")).toHaveLength(1);
});

it.each([
  ["its connection is paused", { paused: true }, {}],
  ["it waits for a name", {}, { lookups: 1 }],
])("waits for unread history, unless %s", async (_, connection, message) => {
  const { ws, a: connectionId, tell, remindAt } = await reseller();
  await tell("shop.example", [registered]);
  const { id } = await db().message.create({
    data: {
      id: newId("msg"),
      workspaceId: ws.id,
      connectionId,
      source: "upload",
      body: Buffer.from("{}"),
      size: 2,
      receivedAt: new Date(),
      status: "pending",
      history: true,
    },
  });
  expect(await remindAt("2027-11-22")).toEqual([]);
  await db().connection.update({ where: { id: connectionId }, data: connection });
  await db().message.update({ where: { id }, data: message });
  expect(await remindAt("2027-11-22")).toHaveLength(1);
});

it("reminds once when several workers look together", async () => {
  const { tell, remindAt } = await reseller();
  await tell("shop.example", [registered]);
  await Promise.all([1, 2, 3].map(() => raiseReminders(new Date("2027-11-22"))));
  expect(await remindAt()).toHaveLength(1);
});

it("gives one reminder for a domain first seen at 13 days, and one after being off on day 14", async () => {
  const { tell, remindAt } = await reseller();
  await tell("known.example", [registered]);
  expect(await remindAt("2027-11-21")).toHaveLength(1);
  await tell("new.example", [registered]);
  expect(await remindAt("2027-11-23", "2027-11-24")).toEqual([
    "known.example expires in 13 days, on 6 Dec 2027",
    "new.example expires in 13 days, on 6 Dec 2027",
  ]);
});

it("makes up for several missed offsets with one reminder, and for none once the domain has expired", async () => {
  const { tell, remindAt } = await reseller();
  await tell("shop.example", [registered]);
  await tell("lapsed.example", [held({ expiresOn: "2027-12-01" })]);
  expect(await remindAt("2027-12-03", "2027-12-04")).toEqual(["shop.example expires in 3 days, on 6 Dec 2027"]);
});

it("follows a renewal date that comes before the expiry", async () => {
  const { tell, remindAt } = await reseller();
  const dates = held({ expiresOn: "2027-12-06", renewBy: "2027-11-29", autoRenew: false });
  await tell("shop.example", [dates]);
  expect(await remindAt("2027-10-29", "2027-10-30")).toEqual([
    "shop.example is due for renewal in 30 days, on 29 Nov 2027; auto-renew is off",
  ]);
  expect(await remindAt("2027-12-01", "2027-12-05")).toEqual([
    "shop.example was due for renewal on 29 Nov 2027 and expires on 6 Dec 2027; auto-renew is off",
  ]);
});

it.each([
  ["Pacific/Honolulu", "2027-03-01T09:59Z", "2027-03-01T10:00Z"],
  ["Pacific/Auckland", "2027-02-28T10:59Z", "2027-02-28T11:00Z"],
])("starts 1 March at midnight in %s", async (timeZone, before, midnight) => {
  const { ws, tell, remindAt } = await reseller();
  await ws.patch("/workspace", { timeZone });
  await ws.put("/reminders", { days: [0] });
  await tell("shop.example", [held({ expiresOn: "2027-03-01" })]);
  expect(await remindAt(before)).toEqual([]);
  expect(await remindAt(midnight)).toEqual(["shop.example expires today, on 1 Mar 2027"]);
});

it("stops after a transfer out", async () => {
  const { tell, remindAt } = await reseller();
  await tell("shop.example", [registered]);
  expect(await remindAt("2027-11-06")).toHaveLength(1);
  await tell("shop.example", [on(310, left)]);
  expect(await remindAt("2027-11-22", "2027-12-05")).toEqual([]);
});

it("is armed for the new date by a renewal ten days after the expiry", async () => {
  const { ws, tell, remindAt } = await reseller();
  await tell("shop.example", [registered]);
  expect(await remindAt("2027-12-05")).toHaveLength(1);
  await tell("shop.example", [on(339, expired), on(349, renewed)]);
  expect(await remindAt("2027-12-16", "2028-11-06")).toEqual(["shop.example expires in 30 days, on 6 Dec 2028"]);
  expect(await ws.get("/domains/shop.example")).toMatchObject({ status: "active" });
});

it("does not remind again for the same deadline stated a day later", async () => {
  const { tell, remindAt } = await reseller();
  await tell("shop.example", [registered]);
  expect(await remindAt("2027-11-25")).toHaveLength(1);
  await tell("shop.example", [on(9, step("settings", "info", { expiresOn: "2027-12-07" }))]);
  expect(await remindAt("2027-11-25")).toEqual([]);
});

it("follows a connection's toggles, and records the reminder all the same", async () => {
  const { ws, a, tell, remindAt } = await reseller();
  const [muted, told] = [await ws.webhook({ notifyOn: "important" }), await ws.webhook({ notifyOn: "important" })];
  const rules = [{ type: "herald.expiry_reminder", destinationId: muted.id, enabled: false }];
  await ws.patch(`/connections/${a}/notifications`, { rules });
  await tell("shop.example", [registered], { history: true });
  expect(await remindAt("2027-11-06")).toHaveLength(1);
  expect([await toldTo(muted), await toldTo(told)]).toEqual([[], ["herald.expiry_reminder"]]);
});

it("reminds of a domain that only a file has named", async () => {
  const { ws, tell, remindAt } = await reseller();
  const destination = await ws.webhook({ notifyOn: "important" });
  await tell("shop.example", [imported({ expiresOn: "2027-12-06" })], { history: true });
  await remindAt("2027-11-06");
  expect(await toldTo(destination)).toEqual(["herald.expiry_reminder"]);
});

it("sums up a backlog of more than 25, and names each domain when its next day comes", async () => {
  const { ws, draftsOf, remindAt, firstSeen } = await reseller();
  const destination = await ws.webhook();
  await record(numbered(26).flatMap((name) => draftsOf(name, [registered], { history: true })));
  await firstSeen("2027-11-10");
  expect(await remindAt("2027-11-10", "2027-11-11")).toHaveLength(26);
  expect(await toldTo(destination)).toEqual(["herald.reminder_summary"]);
  expect(await eventsOf(ws, { type: "herald.reminder_summary" })).toMatchObject([
    {
      summary: expect.stringMatching(/^26 DNSimple domains are due for renewal within 30 days. The first: shop0/),
      link: expect.stringContaining("/domains?dueFrom=2027-12-06&dueTo=2027-12-10"),
    },
  ]);
  await remindAt("2027-11-22");
  expect(await toldTo(destination)).toHaveLength(27);
});

it("keeps the chosen offsets in order, refuses others, and is off with none", async () => {
  const { ws, tell, remindAt } = await reseller();
  expect(await ws.put("/reminders", { days: [7, 60, 7] })).toEqual({ days: [60, 7] });
  for (const days of [[-1], [1.5], [366], ["7"]]) {
    const { status, text } = await ws.call("PUT", "/reminders", { days });
    expect([status, text]).toEqual([422, expect.stringContaining("from 0 to 365")]);
  }
  await tell("shop.example", [registered]);
  expect(await remindAt("2027-10-07", "2027-11-22")).toEqual(["shop.example expires in 60 days, on 6 Dec 2027"]);
  await ws.put("/reminders", { days: [] });
  expect(await remindAt("2027-12-05")).toEqual([]);
});

it("says that the renewal failed, at that severity, and not that auto-renew is on", async () => {
  const { ws, tell, remindAt } = await reseller();
  await tell("shop.example", [held({ expiresOn: "2027-12-06", autoRenew: true }), step("renewal", "failed")]);
  expect(await remindAt("2027-12-02")).toEqual(["shop.example expires in 4 days, on 6 Dec 2027; its renewal failed"]);
  expect(await ws.list("/events?type=herald.expiry_reminder")).toMatchObject([
    { severity: "critical", problems: [{ kind: "renewal_failed" }] },
  ]);
});

it("never spends a domain's last reminder on a summary", async () => {
  const { ws, tell, remindAt } = await reseller();
  const destination = await ws.webhook({ notifyOn: "important" });
  for (const name of numbered(25)) await tell(name, [imported({ expiresOn: inDays(20) })]);
  await tell("urgent.example", [imported({ expiresOn: inDays(1) })]);
  await remindAt(inDays(0));
  const where = { deliveries: { some: { destinationId: destination.id } } };
  const told = await db().event.findMany({ where, orderBy: { position: "asc" } });
  expect(told.map(({ summary }) => summary)).toEqual([
    expect.stringMatching(/^26 imported domains .* The first: urgent.example/),
    expect.stringMatching(/^urgent.example expires tomorrow/),
  ]);
});
