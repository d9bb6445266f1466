import { describe, expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { openBatch } from "@/lib/ingest/pipeline/batches";
import { storeMessages } from "@/lib/ingest/pipeline/store.sql";
import { DAY, fromNow, MINUTE } from "@/lib/shared/text/dates";
import type { TestWorkspace } from "../../../support/herald";
import { startImap } from "../../../support/imap";
import { acknowledgeForGood, pollDue, pollOnSchedule, QUEUED, renewals, useSteppedHerald } from "./support";

const herald = useSteppedHerald();

const dayIn = (days: number) =>
  fromNow(days * DAY)
    .toISOString()
    .slice(0, 10);
const deliveriesOf = ({ id }: { id: string }) => db().delivery.count({ where: { eventId: id } });
const summaries = (ws: TestWorkspace) => ws.list("/events?type=herald.history_imported");

async function upload(ws: TestWorkspace, connectionId: string, payloads: object[]) {
  await ws.post(`/connections/${connectionId}/uploads`, payloads);
  await ws.settled();
}

describe.each(QUEUED)("at %s", (provider) => {
  it("a first poll's summary names what is still critical, and not what was resolved since", async () => {
    const ws = await herald.workspace();
    const { receiver } = await ws.webhook({ minSeverity: "critical" });
    const { standIn } = await ws.connect(provider);
    await renewals(standIn, 21, fromNow(-30 * DAY));
    await standIn.tell("verification_suspended", { domain: "fixed.example", at: fromNow(-9 * DAY) });
    await standIn.tell("verified", { domain: "fixed.example", at: fromNow(-8 * DAY) });
    await standIn.tell("verification_suspended", { domain: "down.example", at: fromNow(-1.2 * DAY) });
    await pollDue();
    await expect
      .poll(() => summaries(ws))
      .toMatchObject([{ severity: "critical", summary: expect.stringMatching(/1 critical\): down.example$/) }]);
    await expect.poll(() => receiver.requests.length).toBe(1);
    expect(String(receiver.requests[0]!.body)).toContain("down.example");
  });

  it("in manual mode an event that is merged into the news of its problem waits for a person", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider, { ackMode: "manual" });
    await standIn.tell("renewed", { domain: "a.example" });
    await pollDue();
    const [event] = await ws.events(1);
    await standIn.tell("renewal_failed", { domain: "a.example" });
    await pollOnSchedule({ id });
    const [, carrier] = await ws.events(2);
    await db().event.update({ where: { id: event!.id }, data: { inInbox: false, mergedIntoId: carrier!.id } });
    await pollOnSchedule({ id });
    expect(standIn.waiting()).toHaveLength(2);
    await acknowledgeForGood(ws, [carrier!.id]);
    await pollDue();
    expect(standIn.waiting()).toEqual([]);
  });
});

describe("an event that is stored as history", () => {
  async function setUp(ackMode: string, at?: Date) {
    const ws = await herald.workspace();
    await ws.webhook();
    const { id, standIn } = await ws.connect("opensrs", { ackMode });
    const payload = standIn.payloadFor("DOMAIN.RENEWED", { domain: "twice.example", at });
    async function pollIt() {
      await standIn.emit(payload);
      await pollOnSchedule({ id });
      await ws.settled();
      await pollOnSchedule({ id });
    }
    return { ws, id, standIn, payload, pollIt };
  }

  it.each(["upload", "email"])(
    "by %s becomes news when polled, and in manual mode waits for a person",
    async (source) => {
      const { ws, id, standIn, payload, pollIt } = await setUp("manual");
      if (source === "upload") await upload(ws, id, [payload]);
      else {
        const imap = await startImap();
        imap.deliver(await standIn.mailFor(payload), { at: fromNow(-DAY) });
        await ws.put(`/connections/${id}/mailbox`, imap.settings);
      }
      const [stored] = await ws.events(1);
      expect(stored).toMatchObject({ source, history: true, inInbox: false });

      await pollIt();
      expect(await ws.events(1)).toMatchObject([{ id: stored!.id, source: "poll", history: false, inInbox: true }]);
      expect(await deliveriesOf(stored!)).toBe(1);
      expect(await ws.list("/domains/twice.example/timeline")).toHaveLength(1);
      expect(standIn.waiting()).toHaveLength(1);
      await acknowledgeForGood(ws, [stored!.id]);
      await pollDue();
      expect(standIn.waiting()).toEqual([]);
    },
  );

  it("becomes news once, and stays so when the upload is repeated or reprocessed", async () => {
    const { ws, id, payload, pollIt } = await setUp("auto");
    await upload(ws, id, [payload]);
    await pollIt();
    await upload(ws, id, [payload]);
    await storeMessages([
      { workspaceId: ws.id, connectionId: id, source: "webhook", body: Buffer.from(JSON.stringify(payload)) },
    ]);
    await ws.post("/messages/reprocess", { filter: { source: "upload" } });
    await ws.settled();
    const [event] = await ws.events(1);
    expect(event).toMatchObject({ source: "poll", history: false, inInbox: true });
    expect(await deliveriesOf(event!)).toBe(1);
    const counted = await db().eventCount.aggregate({ where: { connectionId: id }, _sum: { count: true } });
    expect(counted._sum.count).toBe(1);
  });

  it("is news if its live copy is read in the same batch", async () => {
    const { ws, id: connectionId, payload } = await setUp("auto");
    const message = { workspaceId: ws.id, connectionId, body: Buffer.from(JSON.stringify(payload)) };
    const batchId = await openBatch({ id: connectionId, workspaceId: ws.id }, "a file");
    await inTransaction((tx) =>
      storeMessages(
        [
          { ...message, source: "upload", batchId },
          { ...message, source: "webhook" },
        ],
        tx,
      ),
    );
    expect(await ws.events(1)).toMatchObject([{ source: "webhook", inInbox: true }]);
  });

  it("enters the inbox, with no notification, when a backlog in manual mode has it", async () => {
    const { ws, id, standIn, payload, pollIt } = await setUp("manual", fromNow(-30 * DAY));
    await upload(ws, id, [payload]);
    await renewals(standIn, 21, fromNow(-30 * DAY));
    await pollIt();
    const [event] = await ws.events(22);
    expect(event).toMatchObject({ domains: ["twice.example"], history: true, inInbox: true });
    expect([await deliveriesOf(event!), standIn.waiting().length]).toEqual([0, 22]);
  });

  it("stays quiet if a person has acknowledged it", async () => {
    const { ws, id, standIn, payload, pollIt } = await setUp("manual");
    await upload(ws, id, [payload]);
    const [event] = await ws.events(1);
    await acknowledgeForGood(ws, [event!.id]);
    await pollIt();
    expect([await deliveriesOf(event!), standIn.waiting().length]).toEqual([0, 0]);
  });
});

describe("an upload of Cold Mail Reseller's events, which carry no time,", () => {
  async function setUp() {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect("coldmail");
    const renewal = (outcome: string, expiresOn?: string) =>
      standIn.payloadFor(`domain.renewal.${outcome}`, { domain: "a.example", expiresOn });
    await standIn.tell("renewed", { domain: "a.example", expiresOn: dayIn(300), at: fromNow(-MINUTE) });
    await ws.events(1);
    return { ws, id, standIn, renewal };
  }

  it("outranks nothing that Herald has seen live", async () => {
    const { ws, id, renewal } = await setUp();
    await upload(ws, id, [renewal("success", dayIn(-65)), renewal("failed")]);
    await ws.events(3);
    expect(await ws.get("/domains/a.example")).toMatchObject({ status: "active", expiresOn: dayIn(300) });
    expect(await ws.list("/problems")).toEqual([]);
    await expect.poll(() => summaries(ws)).toMatchObject([{ severity: "info" }]);
  });

  it("does not hide an event that then arrives live", async () => {
    const { ws, id, standIn, renewal } = await setUp();
    const failed = renewal("failed");
    await upload(ws, id, [failed]);
    await standIn.emit(failed);
    await ws.settled();
    expect(await ws.list("/problems")).toMatchObject([{ kind: "renewal_failed" }]);
    expect(await ws.list("/events?inbox=true&domain=a.example&severity=critical")).toHaveLength(1);
  });
});
