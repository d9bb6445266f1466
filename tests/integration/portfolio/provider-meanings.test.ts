import { describe, expect, it } from "vitest";
import { db } from "@/lib/infra/db/database";
import type { StandIn } from "@/lib/server/sandbox/types";
import type { ProviderId } from "@/lib/shared/model/providers";
import { DAY, fromNow, HOUR, SECOND } from "@/lib/shared/text/dates";
import { useHerald } from "../../support/herald";
import { hold, importFile, inDays, sync } from "./support";

const herald = useHerald();
const domain = "shop.example";

/** A workspace with one connection, and short ways to let Herald catch up and to see its verdict. */
async function connected<Id extends ProviderId>(provider: Id) {
  const ws = await herald.workspace();
  const connection = await ws.connect(provider);
  const queue: Pick<StandIn, "waiting"> = connection.standIn;
  return {
    ws,
    connection,
    standIn: connection.standIn,
    synced: async () => expect((await sync(ws, connection)).lastError).toBeNull(),
    async received() {
      if (queue.waiting().length > 0) await connection.poll();
      await expect.poll(() => queue.waiting()).toEqual([]);
      await ws.settled();
    },
    async verdict(name = domain) {
      const found = await ws.get(`/domains/${name}`);
      return { ...found, problems: found.problems.map(({ kind, severity }) => `${severity} ${kind}`).sort() };
    },
    portfolio: async () => (await ws.list("/domains")).filter((each) => each.inPortfolio).map(({ name }) => name),
  };
}

describe("OpusDNS", () => {
  it("changes nothing by mirroring a domain that OpenSRS has suspended", async () => {
    const { ws, standIn, received, verdict, portfolio } = await connected("opensrs");
    await standIn.tell("registered", { domain, at: fromNow(-20 * DAY) });
    await standIn.tell("verification_suspended", { domain, at: fromNow(-HOUR) });
    await received();
    const opusdns = await ws.connect("opusdns");
    for (const name of [domain, "other.example"]) await opusdns.standIn.tell("added_from_elsewhere", { domain: name });
    await sync(ws, opusdns);
    expect(await verdict()).toMatchObject({
      provider: "opensrs",
      status: "suspended",
      problems: ["critical verification_suspended"],
    });
    expect(await portfolio()).toEqual([domain]);
  });

  it("goes by the real row of a name that is also listed as a mirror", async () => {
    const { standIn, synced, verdict } = await connected("opusdns");
    hold(standIn, [domain], { onHold: true });
    await standIn.tell("added_from_elsewhere", { domain });
    await synced();
    expect(await verdict()).toMatchObject({ status: "suspended", expiresOn: inDays(200), inPortfolio: true });
  });

  it("opens and resolves a verification from its list alone", async () => {
    const { standIn, synced, verdict } = await connected("opusdns");
    hold(standIn, [domain], { verifyBy: fromNow(2 * DAY) });
    await synced();
    expect((await verdict()).problems).toEqual(["critical verification_due"]);
    hold(standIn, [domain]);
    await synced();
    expect((await verdict()).problems).toEqual([]);
  });

  it("replaces a failed verification case with the next one", async () => {
    const { standIn, received, synced, verdict } = await connected("opusdns");
    await standIn.tell("registered", { domain, at: fromNow(-9 * DAY) });
    await standIn.tell("verification_due", { domain, reference: "first", at: fromNow(-8 * DAY) });
    await standIn.tell("verification_failed", { domain, reference: "first", at: fromNow(-7 * DAY) });
    await received();
    expect((await verdict()).problems).toEqual(["critical verification_due"]);
    await standIn.tell("verification_due", { domain, reference: "second", at: fromNow(-DAY) });
    await received();
    await synced();
    expect((await verdict()).problems).toEqual(["warning verification_due"]);
    await standIn.tell("verified", { domain, reference: "second" });
    await received();
    expect((await verdict()).problems).toEqual([]);
  });

  it("reads an untagged transfer as incoming for a new name, and as outgoing for one that it had", async () => {
    const { standIn, synced, verdict } = await connected("opusdns");
    hold(standIn, [domain]);
    hold(standIn, ["new.example"], { transfer: "untagged" });
    await synced();
    hold(standIn, [domain], { transfer: "untagged" });
    await synced();
    await synced();
    expect(await verdict("new.example")).toMatchObject({ status: "pending", problems: [] });
    expect(await verdict()).toMatchObject({ status: "transferring_out", problems: ["critical transfer_out"] });
  });

  it("shows a notice's own message in the event and in the notification", async () => {
    const { ws, standIn, received } = await connected("opusdns");
    await standIn.tell("registered", { domain, at: fromNow(-DAY) });
    await received();
    const { receiver } = await ws.webhook({ notifyOn: "important", minSeverity: "warning" });
    await standIn.tell("renewal_started", { domain, message: "Please top up your balance." });
    await received();
    const summary = "Renewal of shop.example needs attention: Please top up your balance";
    expect(await ws.list("/events?type=RENEWAL.NOTIFICATION")).toMatchObject([{ severity: "warning", summary }]);
    await expect.poll(() => receiver.requests.map(({ body }) => String(body)).join()).toContain(summary);
  });
});

describe.each(["opusdns", "openprovider"] as const)("a deleted domain that %s can restore", (provider) => {
  const restorableUntil = inDays(25);

  it.each(["its event", "no event", "nothing at all"])("is a problem until then, after %s", async (before) => {
    const { ws, standIn, received, synced, verdict } = await connected(provider);
    hold(standIn, [domain], { expiresOn: inDays(3) });
    const row = standIn.portfolio.get(domain)!;
    if (before !== "nothing at all") await synced();
    if (before === "its event") await standIn.tell("deleted", { domain });
    standIn.portfolio.delete(domain);
    standIn.deleted.set(domain, { ...row, restorableUntil });
    await received();
    await synced();
    expect(await verdict()).toMatchObject({ status: "deleted", problems: ["critical redemption"] });
    expect(await ws.list("/problems?kind=redemption")).toMatchObject([{ dueOn: restorableUntil }]);
    expect((await ws.list("/domains")).map(({ name }) => name)).toEqual([domain]);

    await standIn.tell("restored", { domain, expiresOn: inDays(368) });
    await synced();
    expect(await verdict()).toMatchObject({ status: "active", problems: [] });
  });
});

describe("Openprovider", () => {
  it("raises nothing for the row that a transfer away leaves behind", async () => {
    const { standIn, received, synced, verdict } = await connected("openprovider");
    hold(standIn, [domain]);
    await synced();
    // Dated before that sync, as when its list lagged or the event's time was cut to a whole second.
    await standIn.tell("transferred_out", { domain, at: fromNow(-HOUR) });
    await received();
    await synced();
    expect(await verdict()).toMatchObject({ status: "transferred_out", problems: [] });
  });

  it("follows the account's auto-renew setting", async () => {
    const { standIn, synced, verdict } = await connected("openprovider");
    hold(standIn, [domain], { followsAccount: true, expiresOn: inDays(10), renewBy: inDays(3) });
    await synced();
    expect(await verdict()).toMatchObject({ autoRenew: true, problems: [] });
    standIn.settings.autoRenew = false;
    await synced();
    expect(await verdict()).toMatchObject({ autoRenew: false, problems: ["critical deadline_near"] });
  });

  it("goes by the renewal date where the expiry is out of date, and sees a hold", async () => {
    const { standIn, synced, verdict } = await connected("openprovider");
    hold(standIn, ["known.example"], { expiresOn: inDays(-30), renewBy: inDays(-35) });
    await synced();
    hold(standIn, [domain, "known.example"], { expiresOn: inDays(-30), renewBy: inDays(200) });
    hold(standIn, ["on-hold.example"], { onHold: true });
    await synced();
    for (const name of [domain, "known.example"])
      expect(await verdict(name)).toMatchObject({ status: "active", renewBy: inDays(200), problems: [] });
    expect(await verdict("on-hold.example")).toMatchObject({ status: "suspended", problems: ["critical suspended"] });
  });
});

describe("DNSimple", () => {
  it("has lost a domain that turns from registered to hosted, but not one that was always hosted", async () => {
    const { ws, standIn, synced, verdict, portfolio } = await connected("dnsimple");
    hold(standIn, [domain]);
    for (const name of [domain, "zone.example"]) standIn.hosted.add(name);
    await synced();
    expect(await portfolio()).toEqual([domain]);
    standIn.portfolio.delete(domain);
    await synced();
    expect(await verdict()).toMatchObject({ status: "missing", problems: ["critical missing"] });
    expect(await ws.list("/problems")).toHaveLength(1);
  });

  it("only removes a zone by deleting a hosted domain", async () => {
    const { ws, standIn, received, verdict } = await connected("dnsimple");
    await importFile(ws, `domain,expiry\n${domain},${inDays(100)}`);
    await standIn.tell("added_from_elsewhere", { domain });
    await standIn.emit(standIn.payloadFor("domain.delete", { domain }));
    await received();
    expect(await ws.list("/events?type=domain.delete")).toMatchObject([{ category: "dns", severity: "warning" }]);
    expect(await verdict()).toMatchObject({ inPortfolio: true, expiresOn: inDays(100), problems: [] });
  });

  it.each(["domain.transfer_lock_disable", "domain.renew", "whois_privacy.renew"])(
    "does not undo a transfer away with a late retry of %s",
    async (type) => {
      const { standIn, received, verdict } = await connected("dnsimple");
      await standIn.tell("registered", { domain, expiresOn: inDays(200) });
      const late = standIn.payloadFor(type, { domain, recordUpdatedAt: fromNow(-HOUR) });
      await standIn.tell("transferred_out", { domain, recordUpdatedAt: new Date() });
      await received();
      await standIn.emit(late);
      await received();
      expect(await verdict()).toMatchObject({ status: "transferred_out", inPortfolio: false });
    },
  );

  it("does not undo a renewal with a late retry of the expiry", async () => {
    const { standIn, received, verdict } = await connected("dnsimple");
    const late = standIn.payloadFor("domain.state_change", {
      domain,
      expiresOn: inDays(-1),
      recordUpdatedAt: fromNow(-HOUR),
    }) as { data: object };
    Object.assign(late.data, { state_change: { from: "registered", to: "expired", reason: "expiration" } });
    await standIn.tell("renewed", { domain, expiresOn: inDays(364), recordUpdatedAt: new Date() });
    await received();
    await standIn.emit(late);
    await received();
    expect(await verdict()).toMatchObject({ status: "active", expiresOn: inDays(364), problems: [] });
  });
});

describe("an OpenSRS order", () => {
  async function nearDeadline() {
    const account = await connected("opensrs");
    await account.standIn.tell("registered", { domain, at: fromNow(-355 * DAY), expiresOn: inDays(10) });
    return account;
  }

  it("is no failure when a draft is cleared just after another order renews the domain", async () => {
    const { ws, standIn, received, verdict } = await nearDeadline();
    const at = fromNow(-HOUR);
    await standIn.tell("draft_saved", { domain, reference: "1", at: fromNow(-DAY) });
    const completed = { order_status: "completed", order_reg_type: "renewal" };
    const order = standIn.payloadFor("ORDER.STATUS_CHANGE", { domain, reference: "2", at });
    await standIn.emit({ ...order, object_data: { ...(order.object_data as object), ...completed } });
    await standIn.tell("renewed", { domain, at, expiresOn: inDays(375) });
    await standIn.tell("draft_cleared", { domain, reference: "1", at: new Date(at.getTime() + SECOND) });
    await received();
    expect(await verdict()).toMatchObject({ status: "active", expiresOn: inDays(375), problems: [] });
    expect(await ws.list("/events?severity=critical")).toEqual([]);
  });

  it("adds nothing to the portfolio as a draft", async () => {
    const { ws, standIn, received, portfolio } = await connected("opensrs");
    await standIn.tell("draft_saved", { domain });
    await received();
    expect(await ws.list("/events?type=ORDER.STATUS_CHANGE")).toMatchObject([{ domains: [domain] }]);
    expect(await portfolio()).toEqual([]);
  });

  it("is a problem while a renewal stays pending near the deadline, and critical once it is declined", async () => {
    const { standIn, received, verdict } = await nearDeadline();
    await standIn.tell("draft_saved", { domain, reference: "1", at: fromNow(-DAY) });
    await received();
    expect((await verdict()).problems).toEqual(["warning renewal_pending"]);
    await standIn.tell("renewal_failed", { domain, reference: "1" });
    await received();
    expect((await verdict()).problems).toEqual(["critical renewal_failed"]);
  });
});

it("hides a transfer code in what it shows and sends, even one that an earlier release stored", async () => {
  const { ws, standIn, received } = await connected("openprovider");
  const { receiver } = await ws.webhook();
  const payload = { ...standIn.payloadFor("updateFailed", { domain }), eppCode: "c0de-marker" };
  await standIn.emit(payload);
  await received();
  const [{ id, messageId }] = await ws.events(1);
  await expect.poll(() => receiver.requests).toHaveLength(1);

  const details = [{ label: "Comments", value: "Auth code: c0de-marker" }];
  await db().event.update({ where: { id }, data: { payload, details } });
  await ws.post("/events/replay", { ids: [id] });
  await expect.poll(() => receiver.requests).toHaveLength(2);
  const paths = [`/events/${id}`, "/events", "/feed?payload=true&start=beginning", `/messages/${messageId}`];
  const replies = await Promise.all(paths.map(async (path) => JSON.stringify(await ws.get(path))));
  for (const text of [...replies, ...receiver.requests.map(({ body }) => String(body))]) {
    expect(text).toContain("[hidden]");
    expect(text).not.toContain("marker");
  }
});
