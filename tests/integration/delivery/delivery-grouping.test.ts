import { describe, expect, it } from "vitest";
import { escalateDue } from "@/lib/delivery/queue/escalation";
import { sendDeliveries } from "@/lib/delivery/queue/sender";
import { startWorker } from "@/lib/server/worker";
import { db } from "@/lib/infra/db/database";
import { fromNow, HOUR, MINUTE } from "@/lib/shared/text/dates";
import { wallClock } from "@/lib/shared/text/zones";
import { deliveriesTo, makeDue, raise, untilDeliveries, useMailServer } from "../../support/deliveries";
import { useHerald } from "../../support/herald";

const herald = useHerald();

async function mailingWorkspace(options: object = {}) {
  const ws = await herald.workspace();
  const mail = await useMailServer(ws);
  const destination = { kind: "email", name: "Desk", config: { to: "desk@shop.example" }, notifyOn: "all", ...options };
  const { id } = await ws.post("/destinations", destination);
  return { ws, mail, id: id as string, subjects: () => mail.messages.map(({ subject }) => subject) };
}

describe("bursts", () => {
  it("leave a few events a mail each", async () => {
    const { ws, subjects } = await mailingWorkspace();
    await raise(ws, 2);
    await expect.poll(subjects).toEqual([0, 1].map((n) => `[Herald] Something happened to shop${n}.example`));
  });

  it("become one mail that links to every event", async () => {
    const { ws, id, mail } = await mailingWorkspace();
    const ids = await raise(ws, 200);
    await untilDeliveries(id, 200, { status: "succeeded" });
    expect(mail.messages).toHaveLength(1);
    expect(mail.messages[0]?.text?.match(/(?<=inbox\?event=)\w+/g)).toEqual(ids);
  });

  it("are not grouped for a script", async () => {
    const { ws, id, mail } = await mailingWorkspace({ config: { to: "script@shop.example", format: "json" } });
    await raise(ws, 6);
    await untilDeliveries(id, 6, { status: "succeeded" });
    expect(mail.messages).toHaveLength(6);
  });

  it("wait for a chat server that answers 429, and lose nothing", async () => {
    const ws = await herald.workspace();
    const { id, receiver } = await ws.webhook({ kind: "slack" });
    receiver.faults.set("rate_limit", 1);
    await raise(ws, 500);
    await untilDeliveries(id, 500, { status: "succeeded" });
    expect(receiver.requests.map(({ body }) => JSON.parse(body.toString()).text)).toEqual(
      Array(2).fill("500 events · Herald"),
    );
    const [refused, accepted] = (await deliveriesTo(id))[0]!.attempts;
    expect(accepted!.at.getTime() - refused!.at.getTime()).toBeGreaterThanOrEqual(2000);
  });
});

describe("digests", () => {
  it("hold all but critical events until the hour in the workspace's zone, then go once", async () => {
    const { ws, id, subjects } = await mailingWorkspace({ schedule: "daily", digestHour: 7 });
    await db().workspace.update({ where: { id: ws.id }, data: { timeZone: "Asia/Kathmandu" } });
    const second = startWorker([sendDeliveries]);
    await raise(ws, 2);
    await raise(ws, 1, { severity: "critical" });
    await untilDeliveries(id, 1, { status: "succeeded" });
    expect(wallClock((await deliveriesTo(id))[0]!.dueAt, "Asia/Kathmandu")).toMatchObject({ hour: 7, minute: 0 });
    await makeDue(ws, id);
    await untilDeliveries(id, 3, { status: "succeeded" });
    await second.stop();
    expect(subjects()).toEqual([expect.stringContaining("Critical: "), expect.stringContaining("Digest: 2 events")]);
  });

  it("release what they hold when the schedule becomes instant", async () => {
    const { ws, id, mail } = await mailingWorkspace({ schedule: "daily" });
    await raise(ws);
    await ws.patch(`/destinations/${id}`, { schedule: "instant" });
    await expect.poll(() => mail.messages.length).toBe(1);
  });
});

describe("escalation", () => {
  it("sends a critical event that is still open after the chosen time, once", async () => {
    const { ws, id, subjects } = await mailingWorkspace({ notifyOn: "none", escalateAfterMinutes: 30 });
    const overdue = { severity: "critical", receivedAt: fromNow(-31 * MINUTE) } as const;
    const [open] = await raise(ws, 1, overdue);
    const [handled] = await raise(ws, 1, overdue);
    await db().event.update({ where: { id: handled }, data: { acknowledgedAt: new Date() } });
    await raise(ws, 1, { ...overdue, severity: "warning" });
    await raise(ws, 1, { ...overdue, history: true });
    await raise(ws, 1, { ...overdue, receivedAt: fromNow(-29 * MINUTE) });
    await raise(ws, 1, { ...overdue, receivedAt: fromNow(-3 * HOUR) });
    await db().destination.update({ where: { id }, data: { escalatingSince: fromNow(-2 * HOUR) } });

    await Promise.all([escalateDue(), escalateDue()]);
    await untilDeliveries(id, 1, { status: "succeeded" });
    await escalateDue();
    expect(await deliveriesTo(id)).toMatchObject([{ eventId: open, origin: "escalation" }]);
    expect(subjects()).toEqual([expect.stringMatching(/^Escalated: /)]);
  });
});
