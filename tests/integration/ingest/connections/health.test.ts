import { expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { DAY, fromNow, HOUR } from "@/lib/shared/text/dates";
import type { TestWorkspace } from "../../../support/herald";
import { acknowledgeForGood, healthOf, pollDue, pollOnSchedule, renewals, review, useSteppedHerald } from "./support";

const herald = useSteppedHerald();

/** Checks that a trouble shows, raises one event that notifies, and ends by itself once `mend` has run. */
async function expectAlert(
  ws: TestWorkspace,
  connection: { id: string },
  { kind, status, cause }: { kind: string; status: string; cause: RegExp },
  mend: () => Promise<unknown>,
) {
  const { id: destinationId } = await ws.webhook({ notifyOn: "important" });
  const raised = async () => (await ws.list("/events")).filter(({ type }) => type === `herald.${kind}`);
  await review();
  await pollOnSchedule(connection);
  await review();
  expect(await healthOf(ws, connection)).toMatchObject({ status, cause: expect.stringMatching(cause) });
  const events = await raised();
  expect(events).toMatchObject([{ connectionId: connection.id, acknowledgedAt: null }]);
  expect(await ws.list(`/deliveries?eventId=${events[0].id}`)).toMatchObject([{ destinationId }]);

  await mend();
  await review();
  expect(await healthOf(ws, connection)).toMatchObject({ status: "healthy", troubles: [] });
  expect(await raised()).toMatchObject([{ acknowledgedAt: expect.any(String) }]);
}

it.each(["opensrs", "opusdns", "openprovider", "dnsimple"] as const)(
  "tells of failing credentials at %s",
  async (provider) => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider);
    standIn.faults.set("bad_credentials");
    await pollOnSchedule({ id });
    await expectAlert(ws, { id }, { kind: "credentials_failing", status: "failing", cause: /Check th/ }, async () => {
      standIn.faults.clear();
      await ws.post(`/connections/${id}/test`, {});
      await pollDue();
    });
  },
);

it("tells of an outage only once it has lasted", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("opusdns");
  standIn.faults.set("html_502");
  await pollDue();
  await review();
  expect(await ws.list("/events")).toEqual([]);
  await db().connection.update({ where: { id }, data: { failingSince: fromNow(-HOUR) } });
  await expectAlert(ws, { id }, { kind: "provider_unreachable", status: "failing", cause: /502/ }, async () => {
    standIn.faults.clear();
    await pollOnSchedule({ id });
  });
});

it("does not raise failing credentials afresh after a passing fault in between", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("opusdns");
  standIn.faults.set("bad_credentials");
  for (const passing of [0, 1, 0]) {
    standIn.faults.set("html_502", passing);
    await pollOnSchedule({ id });
    await db().connection.update({ where: { id }, data: { failingSince: fromNow(-HOUR) } });
    await review();
  }
  expect(await ws.list("/events")).toMatchObject([{ type: "herald.credentials_failing", acknowledgedAt: null }]);
});

it("tells of a run of refused signatures, and not of strays", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("coldmail");
  const send = () => standIn.tell("routine", { domain: "shop.example" });
  standIn.faults.set("wrong_signature", 2);
  for (let n = 0; n < 3; n++) await send();
  standIn.faults.set("wrong_signature");
  await send();
  await send();
  await ws.events(1);
  expect(await healthOf(ws, { id })).toMatchObject({ status: "healthy" });
  await send();
  await expectAlert(ws, { id }, { kind: "webhooks_refused", status: "failing", cause: /signature/ }, async () => {
    standIn.faults.clear();
    await send();
  });
});

it("tells of suppression at DNSimple", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("dnsimple");
  standIn.faults.set("suppressed");
  await expectAlert(ws, { id }, { kind: "webhook_suppressed", status: "failing", cause: /suppression/ }, async () => {
    standIn.faults.clear();
    await pollOnSchedule({ id });
  });
});

it("tells of a webhook that another program replaced, and leaves that one alone", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("openprovider");
  await pollOnSchedule({ id });
  standIn.setWebhookUrl("https://billing.example/hook");
  await expectAlert(ws, { id }, { kind: "webhook_lost", status: "failing", cause: /replaced/ }, async () => {
    expect(standIn.webhook.host).toBe("https://billing.example/hook");
    await ws.put(`/connections/${id}/webhook`, { enabled: true, replace: true });
  });
});

it("tells of a blocked manual queue, and reads on as people acknowledge", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("opensrs", { ackMode: "manual" });
  await renewals(standIn, 105);
  await pollDue();
  const events = await ws.events(100);
  expect(await healthOf(ws, { id })).toMatchObject({ queueDepth: 105, unseen: 5 });
  await expectAlert(
    ws,
    { id },
    { kind: "queue_blocked", status: "delayed", cause: /5 events wait unseen/ },
    async () => {
      await acknowledgeForGood(
        ws,
        events.slice(0, 5).map((event) => event.id),
      );
      await pollDue();
      await ws.events(105);
    },
  );
});

/** A connection that had an event every `gap` days, and none for the last `silent`. */
async function fallenSilent(gap: number, silent: number) {
  const ws = await herald.workspace();
  const connection = await ws.connect("opusdns");
  for (let n = 0; n < 9; n++) await renewals(connection.standIn, 1, fromNow(-(silent + n * gap) * DAY - n * 1000));
  await pollDue();
  await ws.events(9);
  await db().typeSeen.updateMany({ where: { connectionId: connection.id }, data: { lastAt: fromNow(-silent * DAY) } });
  await db().connection.update({ where: { id: connection.id }, data: { changedAt: fromNow(-90 * DAY) } });
  return { ws, ...connection };
}

it("tells of silence that is unusual for the connection", async () => {
  const { ws, id, standIn } = await fallenSilent(1, 3);
  await expectAlert(ws, { id }, { kind: "unusual_silence", status: "delayed", cause: /every day/ }, async () => {
    await renewals(standIn, 1);
    await pollOnSchedule({ id });
    await ws.events(10);
  });
});

it("keeps quiet about the same silence where events are rare", async () => {
  const { ws, id } = await fallenSilent(5, 3);
  await review();
  expect(await healthOf(ws, { id })).toMatchObject({ status: "healthy" });
});

it("says when no worker is polling", async () => {
  const ws = await herald.workspace();
  const { id } = await ws.connect("opensrs");
  await db().connection.update({ where: { id }, data: { changedAt: fromNow(-HOUR) } });
  expect(await healthOf(ws, { id })).toMatchObject({ status: "delayed", cause: expect.stringMatching(/worker/) });
  await pollDue();
  expect(await healthOf(ws, { id })).toMatchObject({ status: "healthy" });
});

it("ends an alert when its connection is paused", async () => {
  const ws = await herald.workspace();
  const { id } = await ws.connect("opensrs", { config: { apiKey: "mistyped" } });
  await pollDue();
  await review();
  await ws.patch(`/connections/${id}`, { paused: true });
  await review();
  expect(await db().event.findMany({ where: { connectionId: id } })).toMatchObject([
    { type: "herald.credentials_failing", note: "The connection was paused." },
  ]);
});
