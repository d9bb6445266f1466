import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { db } from "@/lib/infra/db/database";
import { log } from "@/lib/infra/runtime/log";
import { applySettings, parseSettings } from "@/lib/infra/runtime/settings";
import { sendHeartbeat } from "@/lib/server/monitoring/heartbeat";
import { serve } from "@/lib/server/sandbox/server";
import { fromNow, MINUTE } from "@/lib/shared/text/dates";
import { raise } from "../../support/deliveries";
import { useHerald } from "../../support/herald";

const herald = useHerald({ worker: false });
let monitor, status, warnings;

beforeEach(async () => {
  status = 200;
  monitor = await serve(() => ({ status }));
  warnings = vi.spyOn(log, "warn").mockClear();
  applySettings({ HEARTBEAT_URL: `${monitor.url}/ping/hidden?key=hidden`, ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8" });
});
afterEach(() => monitor.close());

async function callsAfterOneRound() {
  await sendHeartbeat.run();
  return monitor.requests.length;
}

test("a worker calls the URL as it starts", async () => {
  herald.startWorker();
  await expect.poll(() => monitor.requests.length).toBe(1);
  await herald.stopWorker();
});

test("nothing is called without the setting, and a bad one is refused", async () => {
  applySettings({ HEARTBEAT_URL: "" });
  expect(await callsAfterOneRound()).toBe(0);
  expect(() => parseSettings({ HEARTBEAT_URL: "monitor.example/ping" })).toThrow(/^Set HEARTBEAT_URL to/);
});

test("it is silent while polling, processing or delivery is over five minutes behind", async () => {
  const ws = await herald.workspace();
  await ws.webhook();
  const [pushed, polled] = [await ws.connect("dnsimple"), await ws.connect("opusdns")];
  await pushed.standIn.tell("registered", { domain: "shop.example" });
  herald.startWorker();
  await expect.poll(() => db().delivery.count({ where: { status: "succeeded" } })).toBeGreaterThan(0);
  await herald.stopWorker();

  const makeDue = {
    polling: (nextPollAt) => db().connection.update({ where: { id: polled.id }, data: { nextPollAt } }),
    processing: (dueAt) => db().message.updateMany({ data: { status: "pending", dueAt } }),
    delivery: (dueAt) => db().delivery.updateMany({ data: { status: "pending", dueAt } }),
  };
  for (const [work, setDue] of Object.entries(makeDue)) {
    const calls = monitor.requests.length;
    await setDue(fromNow(-6 * MINUTE));
    expect(await callsAfterOneRound(), work).toBe(calls);
    expect(warnings).toHaveBeenLastCalledWith({ overdue: [work] }, expect.any(String));
    await setDue(fromNow(-1 * MINUTE));
    expect(await callsAfterOneRound(), work).toBe(calls + 1);
  }
});

test("a destination that was told to wait does not silence it", async () => {
  const ws = await herald.workspace();
  const { id } = await ws.webhook();
  await raise(ws);
  await db().delivery.updateMany({ where: { destinationId: id }, data: { dueAt: fromNow(-6 * MINUTE) } });
  expect(await callsAfterOneRound()).toBe(0);
  await db().destination.update({ where: { id }, data: { heldUntil: fromNow(MINUTE) } });
  expect(await callsAfterOneRound()).toBe(1);
});

test("a failed or blocked call is logged with its cause, and without the URL's secret", async () => {
  status = 404;
  expect(await callsAfterOneRound()).toBe(1);

  // A new port, since an open connection was checked when it was made.
  await monitor.close();
  monitor = await serve(() => ({ status }));
  applySettings({ HEARTBEAT_URL: `${monitor.url}/ping/hidden`, ALLOWED_PRIVATE_CIDRS: "" });
  expect(await callsAfterOneRound()).toBe(0);
  expect(warnings.mock.calls.map(([{ cause }]) => cause)).toEqual([
    "The monitor answered with status 404.",
    expect.stringContaining("ALLOWED_PRIVATE_CIDRS"),
  ]);
  expect(JSON.stringify(warnings.mock.calls)).not.toContain("hidden");
});
