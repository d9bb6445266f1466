import { describe, expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { MAX_PRICE_CALLS } from "@/lib/portfolio/balance/prices";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import { useHerald } from "../../support/herald";
import { eventsOf, hold, inDays, sync, toldTo } from "./support";

const herald = useHerald();

/** Three domains that renew themselves within a month at 12.50 each, and two that cost nothing by then. */
async function account<Id extends "opensrs" | "opusdns" | "openprovider">(provider: Id) {
  const ws = await herald.workspace();
  const connection = await ws.connect(provider);
  const { standIn } = connection;
  for (const [index, name] of ["c.example", "b.example", "a.example"].entries())
    hold(standIn, [name], { expiresOn: inDays(10 + 5 * index) });
  hold(standIn, ["manual.example"], { expiresOn: inDays(12), autoRenew: false });
  hold(standIn, ["later.example"], { expiresOn: inDays(70) });
  const path = `/connections/${connection.id}/balance`;
  const get = () => ws.get(path);

  async function after(cause: () => Promise<unknown>) {
    const row = () => db().balance.findUnique({ where: { connectionId: connection.id } });
    const before = (await row())?.triedAt?.getTime() ?? 0;
    await cause();
    const ended = async () => row().then((now) => (now?.triedAt?.getTime() ?? 0) > before && !now?.requestedAt);
    await expect.poll(ended).toBe(true);
    return get();
  }

  return {
    ws,
    connection,
    standIn,
    wallet: standIn.wallet,
    path,
    after,
    synced: () => after(() => sync(ws, connection)),
    reread: () => after(() => ws.post(path)),
    alerts: () => eventsOf(ws, { type: "herald.balance_low" }),
  };
}

describe.each([
  ["opensrs", "USD", "$"],
  ["opusdns", "EUR", "€"],
  ["openprovider", "EUR", "€"],
] as const)("the balance at %s", (provider, currency, sign) => {
  it("is read with each sync, and is announced once when it will not cover what is due", async () => {
    const { ws, wallet, path, synced, alerts } = await account(provider);
    const destination = await ws.webhook({ notifyOn: "important" });
    expect(await ws.get(path)).toMatchObject({ status: "unread", available: null });
    Object.assign(wallet, { balance: 37.6, reserved: 0.1 });
    expect(await synced()).toMatchObject({
      status: "enough",
      available: 37.5,
      currency,
      forecast: { count: 3, cost: 37.5, unpriced: 0, firstToFail: null },
    });
    expect(await alerts()).toEqual([]);

    wallet.reserved = 20;
    const low = await synced();
    expect(low).toMatchObject({
      status: "low",
      forecast: { firstToFail: { name: "b.example", deadline: inDays(15) } },
    });
    expect((await ws.get("/balances")).data).toEqual([low]);
    await synced();
    const summary = `The balance of ${provider} is ${sign}17.60, too low to renew b.example by ${formatDay(inDays(15))}`;
    expect(await alerts()).toMatchObject([{ severity: "warning", domains: ["b.example"], summary }]);
    expect(await toldTo(destination)).toContain("herald.balance_low");
    expect(wallet.asked).toEqual(["c.example"]);
  });

  it("is no fault when the credentials may not read it", async () => {
    const { ws, connection, standIn, wallet, synced, alerts } = await account(provider);
    wallet.balance = 0;
    standIn.faults.set((provider === "openprovider" ? "settings_hidden" : "balance_hidden") as never);
    expect(await synced()).toMatchObject({ status: "hidden", available: null, lastError: null });
    expect((await ws.get(`/connections/${connection.id}`)).health.troubles).toEqual([]);
    expect(await alerts()).toEqual([]);
  });
});

it.each([
  ["postpaid", "postpaid"],
  ["sub_organization", "shared"],
] as const)("does not call an empty OpusDNS account low when it is %s", async (fault, status) => {
  const { standIn, wallet, synced, alerts } = await account("opusdns");
  wallet.balance = -40;
  standIn.faults.set(fault);
  expect(await synced()).toMatchObject({ status, lastError: null });
  expect([await alerts(), wallet.asked]).toEqual([[], []]);
});

it("counts the renewals that OpenSRS charges a month early", async () => {
  for (const [provider, count] of [
    ["opensrs", 4],
    ["opusdns", 3],
  ] as const) {
    const { standIn, synced } = await account(provider);
    hold(standIn, ["next-month.example"], { expiresOn: inDays(55) });
    expect((await synced()).forecast.count, provider).toBe(count);
  }
});

it("is announced again as it gets worse, and after it had recovered", async () => {
  const { ws, standIn, wallet, path, after, synced, reread, alerts } = await account("opusdns");
  wallet.balance = 80;
  await synced();
  for (const floor of [-1, "many", undefined]) expect((await ws.call("PATCH", path, { floor })).status).toBe(422);
  expect(await after(() => ws.patch(path, { floor: 100 }))).toMatchObject({ status: "low", floor: 100 });
  wallet.balance = 5;
  await reread();
  hold(standIn, ["urgent.example", "urgent2.example"], { expiresOn: inDays(4) });
  await synced();
  await reread();
  standIn.portfolio.get("urgent.example")!.autoRenew = false;
  await ws.patch("/domains/urgent2.example", { mutedUntil: "forever" });
  await synced();
  wallet.balance = 500;
  expect(await reread()).toMatchObject({ status: "enough" });
  wallet.balance = 99;
  await reread();
  expect((await alerts()).map(({ severity, summary, domains }) => [severity, summary.split(", ")[1], domains])).toEqual(
    [
      ["warning", "under your minimum of €100.00", []],
      ["warning", expect.stringContaining("c.example"), ["c.example"]],
      ["critical", expect.stringContaining("urgent.example"), ["urgent.example"]],
      ["critical", expect.stringContaining("urgent2.example"), []],
      ["warning", "under your minimum of €100.00", []],
    ],
  );
});

describe("prices", () => {
  it("are asked once for each ending, and a premium price counts for its own name only", async () => {
    const { standIn, wallet, synced } = await account("openprovider");
    wallet.premium.set("c.example", 900);
    hold(standIn, ["shop.co.uk", "store.co.uk"], { expiresOn: inDays(25) });
    expect((await synced()).forecast).toMatchObject({ count: 5, cost: 950 });
    expect(wallet.asked).toEqual(["c.example", "b.example", "shop.co.uk"]);
  });

  it("are asked for a few endings at a time", async () => {
    const { standIn, wallet, synced, reread } = await account("opusdns");
    const names = Array.from({ length: MAX_PRICE_CALLS + 2 }, (_, index) => `shop.zone${index}.example`);
    hold(standIn, names, { expiresOn: inDays(25) });
    expect((await synced()).forecast.unpriced).toBe(3);
    expect(wallet.asked).toHaveLength(MAX_PRICE_CALLS);
    expect((await reread()).forecast.unpriced).toBe(0);
  });

  it("are not needed to see that an empty account will fail", async () => {
    const { standIn, wallet, synced, reread } = await account("opusdns");
    standIn.faults.set("prices_fail");
    wallet.balance = 1;
    expect(await synced()).toMatchObject({ status: "enough", lastError: null, forecast: { cost: 0, unpriced: 3 } });
    wallet.balance = 0;
    expect(await reread()).toMatchObject({ status: "low", forecast: { firstToFail: { name: "c.example" } } });
  });
});

it("keeps the last figures when a reading fails, and tries again later", async () => {
  const { ws, connection, standIn, wallet, after, synced, reread } = await account("openprovider");
  wallet.balance = 80;
  await synced();
  wallet.balance = 70;
  standIn.faults.set("error_200");
  expect(await reread()).toMatchObject({ available: 80, lastError: "Openprovider is down for maintenance." });
  standIn.faults.clear();
  const where = { connectionId: connection.id };
  const retried = await after(async () => {
    await db().domainSync.update({ where, data: { lastSuccessAt: fromNow(-DAY) } });
    await db().balance.update({ where, data: { triedAt: fromNow(-DAY / 24) } });
    await signal("connections", ws.id);
  });
  expect(retried).toMatchObject({ available: 70, lastError: null });
});

it("refuses to read or limit a balance that the provider does not have", async () => {
  const ws = await herald.workspace();
  const path = `/connections/${(await ws.connect("dnsimple")).id}/balance`;
  expect(await ws.get(path)).toMatchObject({ status: "unsupported" });
  for (const method of ["POST", "PATCH"]) expect((await ws.call(method, path, { floor: 1 })).status).toBe(409);
  expect((await ws.get("/balances")).data).toEqual([]);
});
