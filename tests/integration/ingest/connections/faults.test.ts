import { describe, expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { MINUTE } from "@/lib/shared/text/dates";
import { healthOf, pollDue, pollOnSchedule, QUEUED, renewals, useSteppedHerald } from "./support";

const herald = useSteppedHerald();
const ERROR_UNDER_200 = { opensrs: "internal_error", opusdns: "error_200" } as const;

/** The wait that the last failure set, counted from the first of its run. */
async function waitOf(id: string) {
  const { nextPollAt, failingSince } = await db().connection.findUniqueOrThrow({ where: { id } });
  return nextPollAt!.getTime() - failingSince!.getTime();
}

describe.each(QUEUED)("%s", (provider) => {
  it.each([
    ["html", /a web page \(HTTP 200\)/],
    ["html_502", /a web page \(HTTP 502\)/],
    ["server_error", /HTTP 500/],
    ["cut_short", /Could not reach/],
    ["endless", /larger than/],
    [ERROR_UNDER_200[provider], /internal server error/i],
  ] as const)("loses nothing to %s, and says what happened", async (fault, cause) => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider);
    await renewals(standIn, 3);
    standIn.faults.set(fault as "html", 1);
    await pollDue();
    expect(await healthOf(ws, { id })).toMatchObject({ status: "delayed", cause: expect.stringMatching(cause) });
    expect(standIn.waiting()).toHaveLength(3);
    await pollOnSchedule({ id });
    await ws.events(3);
    expect(await healthOf(ws, { id })).toMatchObject({ status: "healthy", queueDepth: 0 });
  });

  it("takes an ACK whose reply was cut short as done, on sending it again", async () => {
    const ws = await herald.workspace();
    const { id, standIn, poll } = await ws.connect(provider, { ackMode: "manual" });
    await renewals(standIn, 1);
    await pollDue();
    await ws.events(1);
    standIn.faults.set("cut_short", 1);
    await ws.patch(`/connections/${id}`, { ackMode: "auto" });
    await pollDue();
    expect([standIn.waiting(), (await healthOf(ws, { id })).failedAcks]).toEqual([[], 1]);
    await poll();
    await pollDue();
    expect(await ws.list("/events")).toMatchObject([{ providerAck: "done" }]);
  });

  it("is left alone for as long as Retry-After asks", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider, { pollSeconds: 1 });
    standIn.faults.set("rate_limit");
    await pollDue();
    expect(await waitOf(id)).toBeGreaterThanOrEqual(2000);
  });

  it("is not called again soon with bad credentials, until they are corrected", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider, { pollSeconds: 1, config: { apiKey: "mistyped" } });
    await renewals(standIn, 1);
    await pollDue();
    await pollDue();
    expect(standIn.requests).toHaveLength(1);
    expect(await waitOf(id)).toBeGreaterThanOrEqual(15 * MINUTE);
    await ws.patch(`/connections/${id}`, { config: { apiKey: standIn.config.apiKey } });
    await pollDue();
    await ws.events(1);
  });
});

it("waits longer after each failure in a row", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("opusdns");
  standIn.faults.set("server_error");
  for (const seconds of [10, 20, 40]) {
    await pollOnSchedule({ id });
    expect(await waitOf(id)).toBeGreaterThanOrEqual(seconds * 1000);
  }
});

it("does not let Poll now cut short a wait that the provider asked for", async () => {
  const ws = await herald.workspace();
  const { id, standIn, poll } = await ws.connect("dnsimple");
  standIn.faults.set("quota", 1);
  await pollOnSchedule({ id });
  expect(await waitOf(id)).toBeGreaterThan(9 * MINUTE);
  const before = await healthOf(ws, { id });
  expect(await poll()).toEqual({ ok: true, heldUntil: before.nextPollAt });
  await pollDue();
  expect(await healthOf(ws, { id })).toMatchObject({ status: "delayed", nextPollAt: before.nextPollAt });
});

it("stops at the first refused ACK when the credential may only read", async () => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect("opusdns");
  standIn.faults.set("viewer");
  await renewals(standIn, 20);
  await pollDue();
  await pollOnSchedule({ id });
  await ws.events(20);
  expect(standIn.requests.filter(({ method }) => method === "PATCH")).toHaveLength(1);
  expect(await healthOf(ws, { id })).toMatchObject({ failedAcks: 20, cause: expect.stringContaining("events:manage") });
});

it.each([
  ["opusdns", "/token"],
  ["openprovider", "/login"],
] as const)("keeps its %s token, and gets another when it expires", async (provider, signIn) => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect(provider);
  if ("oauthConfig" in standIn)
    await ws.patch(`/connections/${id}`, { config: { ...standIn.oauthConfig, apiKey: null } });
  const signIns = () => standIn.requests.filter(({ url }) => url.pathname.endsWith(signIn)).length;
  await pollOnSchedule({ id });
  await pollOnSchedule({ id });
  expect(signIns()).toBe(1);
  standIn.faults.set("expired_token", 1);
  await pollOnSchedule({ id });
  expect([signIns(), (await healthOf(ws, { id })).status]).toEqual([2, "healthy"]);
});

it.each([
  ["openprovider", "html"],
  ["openprovider", "error_200"],
  ["openprovider", "cut_short"],
  ["dnsimple", "html"],
  ["dnsimple", "error_in_200"],
  ["dnsimple", "cut_short"],
] as const)("does not take %s's %s for a webhook that has gone", async (provider, fault) => {
  const ws = await herald.workspace();
  const { id, standIn } = await ws.connect(provider);
  await pollOnSchedule({ id });
  standIn.faults.set(fault as "html");
  await pollOnSchedule({ id });
  expect(await ws.get(`/connections/${id}`)).toMatchObject({
    webhookState: "registered",
    health: { status: "delayed" },
  });
});
