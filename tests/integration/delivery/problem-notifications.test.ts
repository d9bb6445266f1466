import { describe, expect, it } from "vitest";
import { escalateDue } from "@/lib/delivery/queue/escalation";
import { nextSelected, pairWithDestinations } from "@/lib/delivery/replay/select";
import { db } from "@/lib/infra/db/database";
import { addDays, fromNow, HOUR } from "@/lib/shared/text/dates";
import { deliveriesTo, makeDue, untilDeliveries, useMailServer } from "../../support/deliveries";
import { storyteller } from "../../support/domain-events";
import { useHerald } from "../../support/herald";
import { leaving, synced } from "../../unit/core/state/stories";

const herald = useHerald();
const OPENED = "herald.problem_opened";
const NAME = "orchard.example";
const inDays = (days: number) => addDays(new Date().toISOString().slice(0, 10), days);

/** A domain with a customer, and a way to have its provider report, as a warning, that it is being transferred away. */
async function setUp() {
  const ws = await herald.workspace();
  const { a: connectionId, tell } = await storyteller(ws);
  await tell(NAME, [synced({ status: "active", expiresOn: inDays(300) })], {
    occurredAt: fromNow(-HOUR),
    history: true,
  });
  await ws.patch(`/domains/${NAME}`, { customer: "Orchard Ltd", tags: ["vip"] });
  const report = async (what = leaving) =>
    (await tell(NAME, [what], { occurredAt: new Date(), severity: "warning" }))[0]!;
  const chat = (options: object = {}) => ws.webhook({ kind: "slack", ...options });
  return { ws, connectionId, report, chat };
}

async function typesSentTo(destinationId: string, origin = "live") {
  const sent = await db().delivery.findMany({ where: { destinationId, origin }, include: { event: true } });
  return sent.map(({ event }) => event.type).sort();
}

describe("a new problem", () => {
  it("is one critical email with its advice, its customer and its page, and two webhooks", async () => {
    const { ws, report } = await setUp();
    const mail = await useMailServer(ws);
    const email = await ws.post("/destinations", {
      kind: "email",
      name: "Desk",
      config: { to: "desk@shop.example" },
      notifyOn: "all",
    });
    const hook = await ws.webhook();
    await report();
    await untilDeliveries(email.id, 1, { status: "succeeded" });
    const [problem] = await ws.list("/problems");
    expect(mail.messages[0]?.subject).toContain(`Critical: Transfer out under way: ${NAME}`);
    for (const part of [
      problem.consequence,
      problem.action,
      "Customer: Orchard Ltd",
      "Deadline: About",
      `${herald.url}/problems/${problem.id}`,
    ])
      expect(mail.messages[0]?.text).toContain(part);
    expect(await typesSentTo(email.id)).toEqual([OPENED]);
    expect(await typesSentTo(hook.id)).toEqual([OPENED, "transfer_out.pending"]);
  });

  it("follows toggles and limits, and is told by the provider's event where its own is turned off", async () => {
    const { ws, connectionId, report, chat } = await setUp();
    const off = await chat();
    const rules = [{ type: OPENED, destinationId: off.id, enabled: false }];
    await ws.patch(`/connections/${connectionId}/notifications`, { rules });
    const limited = [{ minSeverity: "critical" }, { tags: ["vip"] }, { tags: ["other"] }, { notifyOn: "none" }];
    const others = await Promise.all(limited.map(chat));
    await report();
    const sent = await Promise.all([off, ...others].map(({ id }) => typesSentTo(id)));
    expect(sent).toEqual([["transfer_out.pending"], [OPENED], [OPENED], [], []]);
    await untilDeliveries(off.id, 1, { status: "succeeded" });
    expect(off.receiver.requests[0]?.body.toString()).toMatch(/Critical.*Transfer out under way.*refuse the transfer/);
  });

  it("waits for the digest while it is only a warning", async () => {
    const { ws, report, chat } = await setUp();
    const { id, receiver } = await chat({ schedule: "daily" });
    await report(synced({ expiresOn: inDays(20), autoRenew: false }));
    const [waiting, ...others] = await deliveriesTo(id);
    expect([waiting!.dueAt > new Date(), others]).toEqual([true, []]);
    await makeDue(ws, id);
    await untilDeliveries(id, 1, { status: "succeeded" });
    expect(receiver.requests[0]?.body.toString()).toMatch(
      /Digest: 1 event \(1 warning\): orchard.*Orchard Ltd.*turn on auto-renew/,
    );
  });

  it("is escalated once", async () => {
    const { ws, report, chat } = await setUp();
    const { id } = await chat({ notifyOn: "none", escalateAfterMinutes: 30 });
    await report();
    await db().destination.update({ where: { id }, data: { escalatingSince: fromNow(-2 * HOUR) } });
    await db().event.updateMany({ where: { workspaceId: ws.id }, data: { receivedAt: fromNow(-HOUR) } });
    await escalateDue();
    await expect.poll(() => typesSentTo(id, "escalation")).toEqual([OPENED]);
  });
});

describe("a replay to the usual destinations", () => {
  const filter = { category: "transfer_out" };

  it("gives people one half of a happening, and programs both", async () => {
    const { ws, report, chat } = await setUp();
    await report();
    const [people, hook] = [await chat(), await ws.webhook()];
    const { destinations } = await ws.post("/events/replay", { filter });
    expect(destinations.map(({ count }: { count: number }) => count)).toEqual([1, 2]);
    expect(await typesSentTo(people.id, "replay")).toEqual([OPENED]);
    expect(await typesSentTo(hook.id, "replay")).toEqual([OPENED, "transfer_out.pending"]);
  });

  it("sends the lesser half if it is chosen alone", async () => {
    const { ws, report, chat } = await setUp();
    const cause = await report();
    const { id } = await chat();
    await ws.post("/events/replay", { ids: [cause] });
    expect(await typesSentTo(id, "replay")).toEqual(["transfer_out.pending"]);
  });

  it("leaves out the lesser half when the other comes in a later batch", async () => {
    const { ws, report, chat } = await setUp();
    const cause = await report();
    const { id } = await chat();
    const selection = { filter: { category: ["transfer_out" as const] } };
    const plan = { workspaceId: ws.id, selection, missedSince: null, upTo: 1e9, destinationIds: [id], usual: true };
    const batch = await nextSelected(plan, 1);
    expect(batch).toMatchObject([{ id: cause }]);
    expect(await pairWithDestinations(plan, batch)).toEqual([]);
  });
});
