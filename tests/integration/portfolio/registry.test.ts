import { expect, it, onTestFinished } from "vitest";
import { db } from "@/lib/infra/db/database";
import { applySettings } from "@/lib/infra/runtime/settings";
import { dueAt, hostsWithWork } from "@/lib/portfolio/registry/schedule.sql";
import { checkHost, updateChecks } from "@/lib/portfolio/registry/task";
import { type Registration, startRegistry } from "@/lib/server/sandbox/registry";
import { DAY, fromNow, HOUR } from "@/lib/shared/text/dates";
import { storyteller } from "../../support/domain-events";
import { useHerald } from "../../support/herald";
import { delegated, imported, synced } from "../../unit/core/state/stories";
import { eventsOf, inDays, toldTo } from "./support";

const herald = useHerald({ worker: false });

const USUAL: Registration = {
  expiresOn: inDays(200),
  statuses: ["client transfer prohibited"],
  nameservers: ["ns.shop.example"],
  registrar: { name: "Ours", ianaId: "1" },
};

async function newRegistry() {
  const registry = await startRegistry();
  onTestFinished(() => registry.close());
  return { ...registry, host: new URL(registry.url).host };
}

/** A workspace with checks on, whose names are known from a file and registered as usual. */
async function setUp(...names: string[]) {
  const [ws, registry] = [await herald.workspace(), await newRegistry()];
  applySettings({ RDAP_BOOTSTRAP_URL: registry.bootstrapUrl });
  const story = await storyteller(ws);
  for (const name of names) {
    registry.domains.set(name, USUAL);
    await story.tell(name, [imported({})], { occurredAt: fromNow(-HOUR), history: true });
  }
  await ws.patch("/workspace", { registryChecks: true });
  onTestFinished(async () => void (await ws.patch("/workspace", { registryChecks: false })));

  /** Makes every check due, as if a week had passed, and runs them. */
  async function checkAll() {
    await db().registryCheck.updateMany({ where: { workspaceId: ws.id }, data: { retryAt: new Date(0) } });
    await db().registryHost.updateMany({ data: { nextAt: new Date(0) } });
    await updateChecks();
    return checkHost(registry.host);
  }
  const asked = () => registry.requests.filter(({ url }) => url.pathname.startsWith("/rdap/")).length;
  return { ws, registry, checkAll, asked, ...story };
}

it("asks nobody until an admin turns checks on, and then reads every name in the background", async () => {
  const { ws, registry } = await setUp("shop.example", "shop.test");
  await ws.patch("/workspace", { registryChecks: false });
  expect([await updateChecks(), registry.requests]).toEqual([false, []]);
  expect(await (await herald.workspace()).get("/workspace")).toMatchObject({ registryChecks: false });

  herald.startWorker();
  onTestFinished(herald.stopWorker);
  await ws.patch("/workspace", { registryChecks: true });
  await expect.poll(() => ws.get("/registry")).toMatchObject({ enabled: true, total: 2, checked: 1, noServer: 1 });
  expect(await ws.list("/domains")).toMatchObject([
    {
      status: "active",
      deadline: inDays(200),
      nameservers: ["ns.shop.example"],
      registry: { registrar: "Ours", registrarIanaId: "1" },
    },
    { name: "shop.test", registry: null },
  ]);
  expect(await ws.get("/domains/shop.test")).toMatchObject({ registryCheck: { outcome: "no_server" } });
  expect((await ws.get("/overview")).standing).toMatchObject({ vouched: 1, unvouched: 1 });
  expect(await ws.list("/domains?standing=vouched")).toMatchObject([{ name: "shop.example" }]);
  expect(registry.requests.at(-1)?.headers).toMatchObject({ accept: "application/rdap+json" });
  expect(
    JSON.stringify([(await eventsOf(ws, {})).map(({ payload }) => payload), await db().registryCheck.findMany()]),
  ).not.toContain("Private Registrant");
});

it("tells a person once of a new registrar, and drops the problem when checks are turned off", async () => {
  const { ws, registry, checkAll } = await setUp("shop.example");
  const person = await ws.webhook({ kind: "slack", notifyOn: "important" });
  await checkAll();
  registry.domains.set("shop.example", { ...USUAL, registrar: { name: "Theirs", ianaId: "2" } });
  await checkAll();
  await checkAll();
  expect(await toldTo(person)).toEqual(["herald.registry_registrar"]);
  expect(await ws.list("/problems")).toMatchObject([
    { kind: "registrar_changed", detail: "From Ours to Theirs", connectionId: null },
  ]);

  await ws.patch("/workspace", { registryChecks: false });
  await updateChecks();
  expect(await ws.list("/domains")).toMatchObject([{ problems: [], registry: null, deadline: inDays(200) }]);
});

it("does not tell people again when the provider reports the same change", async () => {
  const { ws, registry, checkAll, tell } = await setUp("shop.example");
  await tell("shop.example", [synced({ status: "active", nameservers: USUAL.nameservers })], {
    occurredAt: fromNow(-HOUR),
  });
  await checkAll();
  const [person, program] = [await ws.webhook({ kind: "slack" }), await ws.webhook()];
  registry.domains.set("shop.example", { ...USUAL, nameservers: ["ns.new.example"] });
  await checkAll();
  await tell("shop.example", [delegated("ns.new.example")], { occurredAt: new Date() });
  expect(await toldTo(person)).toEqual(["herald.registry_nameservers"]);
  expect(await toldTo(program)).toEqual(["herald.registry_nameservers", "nameservers.succeeded"]);
});

it("believes a 404 only from a server that knew the name, at a second look", async () => {
  const { ws, registry, checkAll } = await setUp("shop.example");
  const status = async () => (await ws.get("/domains/shop.example")).status;
  const anHourPasses = () =>
    db().registryCheck.updateMany({ where: { absentSince: { not: null } }, data: { absentSince: fromNow(-HOUR) } });
  for (const [known, expected] of [
    [false, "unknown"],
    [true, "deleted"],
  ] as const) {
    if (known) {
      registry.domains.set("shop.example", USUAL);
      await checkAll();
    }
    registry.domains.clear();
    await checkAll();
    expect(await status()).not.toBe("deleted");
    await anHourPasses();
    await checkAll();
    expect(await status()).toBe(expected);
  }
});

it("keeps the last record through a failure, and follows a redirect", async () => {
  const { ws, registry, checkAll } = await setUp("shop.example");
  await checkAll();
  registry.replies.set("shop.example", { status: 200, body: "<html>Slow down</html>" });
  await checkAll();
  expect(await ws.get("/domains/shop.example")).toMatchObject({
    registry: { expiresOn: inDays(200) },
    registryCheck: { outcome: "failed", error: expect.stringContaining("did not send this domain's record") },
  });

  const other = await newRegistry();
  other.domains.set("shop.example", { ...USUAL, expiresOn: inDays(565) });
  registry.replies.set("shop.example", { status: 302, headers: { location: `${other.url}/rdap/domain/shop.example` } });
  await checkAll();
  expect(await ws.get("/domains/shop.example")).toMatchObject({
    deadline: inDays(565),
    registryCheck: { error: null },
  });
});

it("stores the pause that one server asks for, and goes on with the others", async () => {
  const { ws, registry, checkAll, asked } = await setUp("a.example", "b.example", "c.test");
  const other = await newRegistry();
  registry.servers.set("test", `${other.url}/rdap/`);
  registry.replies.set("a.example", { status: 429, headers: { "retry-after": "12000" }, body: "Too many requests" });
  expect([await checkAll(), await checkAll(), asked()]).toEqual([false, false, 1]);
  expect(await hostsWithWork()).toEqual([other.host]);
  const [paused] = (await ws.get("/registry")).servers;
  expect(paused).toMatchObject({ host: registry.host, due: 2 });
  expect(Date.parse(paused.pausedUntil)).toBeGreaterThan(Date.now() + 3 * HOUR);
});

it("obeys the wait that comes with a 503", async () => {
  const { ws, registry, checkAll } = await setUp("shop.example");
  registry.replies.set("shop.example", { status: 503, headers: { "retry-after": "7200" } });
  await checkAll();
  const [{ pausedUntil }] = (await ws.get("/registry")).servers;
  expect(Date.parse(pausedUntil)).toBeGreaterThan(Date.now() + HOUR);
});

it("is not held up by a name that redirects to a throttled server", async () => {
  const { ws, registry, checkAll } = await setUp("a.example", "b.example");
  const other = await newRegistry();
  other.replies.set("a.example", { status: 429 });
  registry.replies.set("a.example", { status: 302, headers: { location: `${other.url}/rdap/domain/a.example` } });
  expect(await checkAll()).toBe(true);
  expect(await ws.get("/registry")).toMatchObject({ checked: 1, failed: 1, servers: [{ due: 0, pausedUntil: null }] });
});

it("leaves a second between requests to one server, also from two workers", async () => {
  const times: number[] = [];
  const { registry } = await setUp("shop.example");
  const slow = await startRegistry(() => (times.push(Date.now()), USUAL));
  onTestFinished(() => slow.close());
  registry.servers.set("example", `${slow.url}/rdap/`);
  await updateChecks();
  await Promise.all([0, 1].map(() => checkHost(new URL(slow.url).host)));
  expect(times).toHaveLength(2);
  expect(times[1]! - times[0]!).toBeGreaterThanOrEqual(999);
});

it("checks a domain near its deadline daily and first, and the others weekly", async () => {
  const { ws, registry, checkAll } = await setUp("calm.example", "near.example");
  registry.domains.set("near.example", { ...USUAL, expiresOn: inDays(10) });
  await checkAll();
  async function dueAfter(days: number) {
    await db().registryCheck.updateMany({ where: { workspaceId: ws.id }, data: { triedAt: fromNow(-days * DAY) } });
    return (await dueAt(registry.host, 10)).map(({ name }) => name);
  }
  expect(await dueAfter(0.5)).toEqual([]);
  expect(await dueAfter(2)).toEqual(["near.example"]);
  expect(await dueAfter(8)).toEqual(["near.example", "calm.example"]);
});

it("keeps the last good list of servers, and says why a newer one could not be read", async () => {
  const { ws, registry, checkAll } = await setUp("shop.example");
  await checkAll();
  await db().registryDirectory.updateMany({ data: { staleAt: new Date(0) } });
  registry.faults.set("html_502", 1);
  expect(await checkAll()).toBe(true);
  expect(await ws.get("/registry")).toMatchObject({ checked: 1, error: expect.stringContaining("HTTP 502") });
});

it("reads one domain at once on Check now, but not while checks are off", async () => {
  const { ws, asked } = await setUp("shop.example");
  expect(await ws.post("/domains/shop.example/check")).toMatchObject({
    deadline: inDays(200),
    checks: [{ status: "skipped" }, { source: "registry", status: "changed" }],
  });
  await ws.patch("/workspace", { registryChecks: false });
  expect((await ws.post("/domains/shop.example/check")).checks[1]).toMatchObject({ status: "skipped" });
  expect(asked()).toBe(1);
});
