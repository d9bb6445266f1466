import { describe, expect, it, onTestFinished, vi } from "vitest";
import { formatDay } from "@/lib/shared/text/format-day";
import * as http from "@/lib/infra/net/http";
import type { StandIn } from "@/lib/server/sandbox/types";
import { db } from "@/lib/infra/db/database";
import { settings } from "@/lib/infra/runtime/settings";
import { signal } from "@/lib/infra/db/signals";
import { DAY, fromNow, HOUR } from "@/lib/shared/text/dates";
import { type TestWorkspace, useHerald } from "../../support/herald";
import { readTables } from "../../support/tables";
import { eventsOf, hold, inDays, numbered, sync, toldTo, untilSynced } from "./support";

/** Requests stay real. Only their time limit can be shortened, so that a provider that hangs does not cost 30 s. */
function adjustableTimeLimit() {
  const limit: { timeoutMs?: number } = {};
  const { send } = http;
  const spy = vi.spyOn(http, "send").mockImplementation((request) => send({ ...limit, ...request }));
  onTestFinished(() => spy.mockRestore());
  return limit;
}

const herald = useHerald();

const HALF_READ = {
  opensrs: "list_ends_early",
  opusdns: "half_list",
  openprovider: "half_list",
  dnsimple: "list_ends_early",
};
type Listing = keyof typeof HALF_READ;

/** A connection whose first sync has read `names`, and a destination that was added after it. */
async function synced(provider: Listing, names: string[]) {
  const ws = await herald.workspace();
  const connection = await ws.connect(provider);
  const standIn: StandIn = connection.standIn;
  hold(standIn, names);
  expect(await sync(ws, connection)).toMatchObject({ status: "idle", last: { listed: names.length } });
  return { ws, connection, standIn, destination: await ws.webhook() };
}

const kindsOf = (domain: { problems: { kind: string }[] }) => domain.problems.map(({ kind }) => kind);

async function newsSince(ws: TestWorkspace, count: number) {
  return (await eventsOf(ws, { source: "sync" })).slice(count).map(({ summary }) => summary);
}

describe.each(Object.keys(HALF_READ) as Listing[])("%s", (provider) => {
  it("fills the portfolio at a first sync, with one summary for people, and then finds nothing", async () => {
    const ws = await herald.workspace();
    const destination = await ws.webhook();
    const connection = await ws.connect(provider);
    hold(connection.standIn, numbered(520));
    const first = await sync(ws, connection);
    expect(first).toMatchObject({ lastError: null, last: { listed: 520, found: 520, changed: 0, missing: 0 } });
    expect(Date.parse(first.nextAt) - Date.parse(first.last.at)).toBeCloseTo(DAY, -4);
    expect(await ws.get("/domains/count?status=active&autoRenew=true")).toEqual({ count: 520 });
    expect(await ws.get("/domains/shop7.example")).toMatchObject({ expiresOn: inDays(200), provider });

    expect((await sync(ws, connection)).last).toMatchObject({ listed: 520, found: 0, changed: 0, missing: 0 });
    expect(await eventsOf(ws, { source: "sync" })).toHaveLength(520);
    expect(await toldTo(destination)).toEqual(["herald.sync_summary"]);
  });

  it("records each difference once, as an event found by sync", async () => {
    const { ws, connection, standIn, destination } = await synced(provider, ["a.example", "b.example", "c.example"]);
    hold(standIn, ["a.example"], { expiresOn: inDays(565) });
    hold(standIn, ["b.example"], { autoRenew: false });
    hold(standIn, ["xn--bcher-kva.example"]);
    standIn.portfolio.delete("c.example");
    expect((await sync(ws, connection)).last).toMatchObject({ listed: 3, found: 1, changed: 2, missing: 1 });
    await sync(ws, connection);

    expect(await newsSince(ws, 3)).toEqual([
      `Expiry of a.example moved from ${formatDay(inDays(200))} to ${formatDay(inDays(565))}`,
      "Auto-renew turned off for b.example",
      expect.stringMatching(/^bücher\.example was found on/),
      expect.stringMatching(/^c\.example is no longer on \w+’s domain list$/),
    ]);
    expect((await toldTo(destination)).sort()).toEqual(
      ["problem_opened", "sync_auto_renew", "sync_expiry", "sync_found", "sync_missing"].map(
        (type) => `herald.${type}`,
      ),
    );
    const [renewal] = (await ws.get("/domains/a.example/timeline")).data;
    expect(renewal).toMatchObject({ source: "sync", category: "renewal" });
    expect(renewal.changes).toContainEqual({ field: "expiresOn", before: inDays(200), after: inDays(565) });
    const gone = await ws.get("/domains/c.example");
    expect([gone.status, gone.inPortfolio, kindsOf(gone)]).toEqual(["missing", false, ["missing"]]);

    hold(standIn, ["c.example"]);
    await sync(ws, connection);
    expect(await ws.get("/domains/c.example")).toMatchObject({ status: "active", problems: [] });
  });

  it("changes no domain after a 401, a 500, a timeout or a half-read list", async () => {
    const { ws, connection, standIn, destination } = await synced(provider, numbered(120));
    const before = await ws.list("/domains");
    hold(standIn, numbered(120), { expiresOn: inDays(565) });
    const limit = adjustableTimeLimit();
    const causes = new Set();
    for (const fault of ["bad_credentials", "server_error", "hang", "cut_short", HALF_READ[provider]]) {
      limit.timeoutMs = fault === "hang" ? 200 : undefined;
      standIn.faults.clear();
      standIn.faults.set(fault);
      const { status, lastError } = await sync(ws, connection);
      expect([fault, status]).toEqual([fault, "failing"]);
      expect(await ws.list("/domains")).toEqual(before);
      causes.add(lastError);
    }
    expect(causes.size).toBe(5);
    expect((await toldTo(destination)).filter((type) => type.includes("sync"))).toEqual(["herald.sync_failing"]);

    standIn.faults.clear();
    expect(await sync(ws, connection)).toMatchObject({ status: "idle", lastError: null, last: { changed: 120 } });
  });

  it("lets a transfer out that is told late explain a missing domain", async () => {
    const ws = await herald.workspace();
    const connection = await ws.connect(provider);
    const { standIn, poll } = connection;
    const tell = async (happening: "registered" | "transferred_out", at: Date) => {
      await standIn.tell(happening, { domain: "shop.example", at });
      if (standIn.waiting().length > 0) await poll();
    };
    await tell("registered", fromNow(-100 * DAY));
    await expect.poll(() => db().domain.count({ where: { workspaceId: ws.id, status: "active" } })).toBe(1);
    standIn.portfolio.clear();
    await sync(ws, connection);
    expect(kindsOf(await ws.get("/domains/shop.example"))).toEqual(["missing"]);

    await tell("transferred_out", fromNow(-HOUR));
    await expect.poll(() => ws.get("/domains/shop.example")).toMatchObject({ status: "transferred_out", problems: [] });
    expect((await sync(ws, connection)).last).toMatchObject({ changed: 0, missing: 0 });
  });
});

it.each(["opusdns", "openprovider"] as const)("finds new name servers and a removed lock at %s", async (provider) => {
  const { ws, connection, standIn } = await synced(provider, ["shop.example"]);
  hold(standIn, ["shop.example"], { locked: false, nameservers: ["ns.other.example"] });
  await sync(ws, connection);
  expect(await newsSince(ws, 1)).toEqual([
    "Name servers of shop.example changed to ns.other.example",
    "Transfer lock removed from shop.example",
  ]);
  expect(kindsOf(await ws.get("/domains/shop.example"))).toEqual(["possible_hijack"]);
});

it.each(["opusdns", "openprovider"] as const)("stores none of the auth codes in the list of %s", async (provider) => {
  await synced(provider, [`${provider}.example`]);
  const stored = JSON.stringify(await readTables(settings().databaseUrl!));
  expect(stored).toContain(`${provider}.example`);
  expect(stored).not.toMatch(/sandbox-auth-code|auth_code/);
});

it("finds an expiry and a renewal at Openprovider, which has no event for either", async () => {
  const { ws, connection, standIn } = await synced("openprovider", ["shop.example"]);
  hold(standIn, ["shop.example"], { expiresOn: inDays(-5) });
  await sync(ws, connection);
  expect(kindsOf(await ws.get("/domains/shop.example"))).toEqual(["expired"]);
  hold(standIn, ["shop.example"], { expiresOn: inDays(360), renewBy: inDays(353) });
  await sync(ws, connection);
  expect(await ws.get("/domains/shop.example")).toMatchObject({
    status: "active",
    deadline: inDays(353),
    problems: [],
  });
});

it("takes a waiting transfer out off the queue first, so that the domain is never missing", async () => {
  const { ws, connection, standIn } = await synced("opensrs", ["shop.example"]);
  await standIn.tell("transferred_out", { domain: "shop.example", at: fromNow(1000) });
  await sync(ws, connection);
  expect(await ws.get("/domains/shop.example")).toMatchObject({ status: "transferred_out" });
  expect(await newsSince(ws, 1)).toEqual([]);
});

it("sums up more than 100 missing domains in one critical event", async () => {
  const { ws, connection, standIn, destination } = await synced("dnsimple", numbered(101));
  standIn.portfolio.clear();
  await sync(ws, connection);
  expect(await ws.get("/domains/count?status=missing")).toEqual({ count: 101 });
  expect(await toldTo(destination)).toEqual(["herald.sync_summary"]);
  expect((await eventsOf(ws, { type: "herald.sync_summary" })).at(-1)).toMatchObject({
    severity: "critical",
    summary:
      "Domain sync of dnsimple (DNSimple) read 0 domains: 101 missing. 101 open problems (101 critical): shop0.example, shop1.example, shop10.example and others",
    link: `/problems?connectionId=${connection.id}`,
  });
});

it("syncs by itself once a day has passed", async () => {
  const { ws, connection, standIn } = await synced("dnsimple", ["shop.example"]);
  hold(standIn, ["new.example"]);
  await db().domainSync.update({ where: { connectionId: connection.id }, data: { nextAt: new Date() } });
  await signal("connections", ws.id);
  await expect.poll(() => ws.get(`/connections/${connection.id}/sync`)).toMatchObject({ last: { found: 1 } });
});

it("shows that it is running, and starts again after the worker was stopped midway", async () => {
  const { ws, connection, standIn } = await synced("dnsimple", ["shop.example"]);
  hold(standIn, ["new.example"]);
  standIn.faults.set("hang");
  await ws.post(`/connections/${connection.id}/sync`);
  await expect
    .poll(() => ws.get(`/connections/${connection.id}/sync`))
    .toMatchObject({ status: "running", progress: { phase: "reading", done: 0 } });
  await herald.stopWorker();
  standIn.faults.clear();
  herald.startWorker();
  expect(await untilSynced(ws, connection)).toMatchObject({ status: "idle", last: { listed: 2, found: 1 } });
});

it("says why a connection cannot be synced", async () => {
  const ws = await herald.workspace();
  const paused = await ws.connect("dnsimple");
  await ws.patch(`/connections/${paused.id}`, { paused: true });
  const bare = await ws.post("/connections", { provider: "dnsimple", name: "Bare", config: {} });
  for (const [{ id }, status, words] of [
    [await ws.connect("coldmail"), "unsupported", "no domain list"],
    [bare, "no_credentials", "no API credentials"],
    [paused, "paused", "is paused"],
  ]) {
    expect(await ws.get(`/connections/${id}/sync`)).toMatchObject({ status, nextAt: null });
    const refused = await ws.call("POST", `/connections/${id}/sync`);
    expect([refused.status, refused.body.error.message]).toEqual([409, expect.stringContaining(words)]);
  }
});
