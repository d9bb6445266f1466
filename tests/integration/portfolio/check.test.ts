import { describe, expect, it } from "vitest";
import { countAttempt, LIMITS } from "@/lib/auth/rate-limits";
import { db } from "@/lib/infra/db/database";
import type { ProviderId } from "@/lib/shared/model/providers";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { useHerald } from "../../support/herald";
import { eventsOf, hold, importFile, inDays, sync, untilSynced } from "./support";

const herald = useHerald();
const REGISTRY_OFF = { source: "registry", status: "skipped" };
const domain = "xn--bcher-kva.example";
const path = `/domains/${domain}`;

/** A synced connection whose one domain is three days from its expiry, with auto-renew off. */
async function nearExpiry<Id extends ProviderId>(provider: Id) {
  const ws = await herald.workspace();
  const connection = await ws.connect(provider);
  hold(connection.standIn, [domain], { expiresOn: inDays(3), autoRenew: false });
  await sync(ws, connection);
  return { ws, connection, standIn: connection.standIn, check: () => ws.post(`${path}/check`) };
}

describe.each([
  ["opensrs", "https://manage.opensrs.com/"],
  ["opusdns", "https://app.opusdns.com/"],
  ["openprovider", "https://cp.openprovider.eu/"],
  ["dnsimple", expect.stringMatching(/^https:\/\/dnsimple\.com\/a\/\d+\/domains\/xn--bcher-kva\.example$/)],
] as const)("a domain at %s", (provider, providerUrl) => {
  it("links to the panel, and a check resolves its problem once it is renewed there", async () => {
    const { ws, standIn, check } = await nearExpiry(provider);
    expect(await check()).toMatchObject({
      checks: [{ source: "provider", status: "unchanged" }, REGISTRY_OFF],
      providerUrl,
      problems: [{ kind: "deadline_near", providerUrl }],
      transferLock: true,
      nameservers: ["ns1.dns.example", "ns2.dns.example"],
    });

    hold(standIn, [domain], { expiresOn: inDays(368), autoRenew: false, locked: false });
    hold(standIn, ["other.example"]);
    expect(await ws.post("/domains/Bücher.example/check")).toMatchObject({
      checks: [{ status: "changed", message: expect.stringContaining("Expiry of bücher.example moved") }, REGISTRY_OFF],
      expiresOn: inDays(368),
      transferLock: false,
      problems: [],
    });
    expect((await check()).checks).toMatchObject([{ status: "unchanged" }, REGISTRY_OFF]);
    expect(await eventsOf(ws, { type: "herald.sync_expiry" })).toHaveLength(1);
    expect(await ws.list("/domains")).toMatchObject([{ name: domain, providerUrl }]);
    expect(JSON.stringify((await eventsOf(ws, {})).map(({ payload }) => payload))).not.toMatch(/sandbox-(auth|owner)/);
  });

  it("stays as it is when the provider refuses, and is left to a sync when it is not found", async () => {
    const { ws, connection, standIn, check } = await nearExpiry(provider);
    standIn.portfolio.delete(domain);
    standIn.faults.set("bad_credentials");
    expect(await check()).toMatchObject({ status: "active", checks: [{ status: "failed" }, REGISTRY_OFF] });
    standIn.faults.clear();
    expect((await check()).checks).toMatchObject([{ status: "not_found" }, REGISTRY_OFF]);
    await untilSynced(ws, connection);
    expect(await ws.get(path)).toMatchObject({ status: "missing" });
  });
});

describe("a check", () => {
  it("takes in the provider's waiting event, so one renewal is one event", async () => {
    const { ws, standIn, check } = await nearExpiry("opusdns");
    await standIn.tell("renewed", { domain, expiresOn: inDays(368) });
    expect(await check()).toMatchObject({ checks: [{ status: "changed" }, REGISTRY_OFF], problems: [] });
    expect(await eventsOf(ws, { type: "herald.sync_expiry" })).toEqual([]);
  });

  it("resolves a failed renewal, and a deletion that was restored", async () => {
    const { ws, standIn, check } = await nearExpiry("openprovider");
    await standIn.tell("deleted", { domain, restorableUntil: inDays(30) });
    await ws.settled();
    expect(await check()).toMatchObject({ status: "deleted", redemptionEndsOn: inDays(30) });
    await standIn.tell("restored", { domain, expiresOn: inDays(368) });
    expect(await check()).toMatchObject({ status: "active", problems: [] });

    const other = await nearExpiry("opensrs");
    await other.standIn.tell("renewal_failed", { domain, at: fromNow(-DAY) });
    expect((await other.check()).problems.map(({ kind }) => kind)).toContain("renewal_failed");
    hold(other.standIn, [domain], { expiresOn: inDays(368) });
    expect((await other.check()).problems).toEqual([]);
  });

  it("does not blame the key when OpenSRS answers 401 for a domain outside the account", async () => {
    const { standIn, check } = await nearExpiry("opensrs");
    standIn.portfolio.delete(domain);
    standIn.faults.set("foreign_domain_401");
    expect((await check()).checks).toMatchObject([{ status: "not_found" }, REGISTRY_OFF]);
  });

  it("reads the expiry with a DNSimple token that may not see the lock", async () => {
    const { standIn, check } = await nearExpiry("dnsimple");
    standIn.faults.set("no_registrar_scope");
    hold(standIn, [domain], { expiresOn: inDays(368) });
    expect(await check()).toMatchObject({ expiresOn: inDays(368), transferLock: null });
  });

  it("calls nobody when the connection is paused, was asked to slow down, or is checked too often", async () => {
    const { ws, connection, standIn, check } = await nearExpiry("opusdns");
    const outcome = async () => (await check()).checks[0];
    for (let count = 0; count < LIMITS.checks.points; count++) await countAttempt(["checks", connection.id]);
    expect(await outcome()).toMatchObject({ status: "failed", message: expect.stringContaining("Try again in") });
    const data = { failure: "rate_limit", failures: 1, nextPollAt: fromNow(DAY) };
    await db().connection.update({ where: { id: connection.id }, data });
    expect(await outcome()).toMatchObject({ status: "failed", message: expect.stringContaining("slow down") });
    await ws.patch(`/connections/${connection.id}`, { paused: true });
    expect(await outcome()).toMatchObject({ status: "skipped", message: expect.stringContaining("paused") });
    expect(standIn.requests.filter(({ url }) => url.search === "?include=tags")).toEqual([]);
  });

  it("says why there is nobody to ask", async () => {
    const ws = await herald.workspace();
    await importFile(ws, `domain,expiry\n${domain},${inDays(100)}`);
    expect(await ws.post(`${path}/check`)).toMatchObject({
      providerUrl: null,
      checks: [{ status: "skipped", message: expect.stringContaining("no provider to ask") }, REGISTRY_OFF],
    });
    await (await ws.connect("coldmail")).standIn.tell("registered", { domain });
    await ws.settled();
    expect(await ws.post(`${path}/check`)).toMatchObject({
      providerUrl: "https://partners.coldmailreseller.com/",
      checks: [{ status: "skipped", message: "Herald cannot look up domains at Cold Mail Reseller." }, REGISTRY_OFF],
    });
    expect((await ws.call("POST", "/domains/unknown.example/check")).status).toBe(404);
  });
});

it("uses a connection's own panel link, which must be a web address", async () => {
  const { ws, connection } = await nearExpiry("opusdns");
  const save = (panelUrl: unknown) => ws.call("PATCH", `/connections/${connection.id}`, { panelUrl });
  await save(" https://billing.example/find?name={domain} ");
  for (const wrong of ["javascript:alert(1)", "//billing.example", "https:billing", "https://me:pw@billing.example", 7])
    expect((await save(wrong)).body.error.fields, String(wrong)).toHaveProperty("panelUrl");

  const providerUrl = `https://billing.example/find?name=${domain}`;
  const problems = await ws.list("/problems");
  expect(problems).toMatchObject([{ providerUrl }]);
  expect(await ws.get(`/problems/${problems[0].id}`)).toMatchObject({ providerUrl });
  expect(await ws.list("/domains")).toMatchObject([{ providerUrl, problems: [{ providerUrl }] }]);

  expect((await save("")).body.panelUrl).toBeNull();
  expect((await ws.get(path)).providerUrl).toBe("https://app.opusdns.com/");
  await ws.delete(`/connections/${connection.id}`);
  expect((await ws.get(path)).providerUrl).toBeNull();
});
