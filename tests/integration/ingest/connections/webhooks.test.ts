import { describe, expect, it, onTestFinished } from "vitest";
import { cleanUpConnections } from "@/lib/ingest/connections/delete";
import { db } from "@/lib/infra/db/database";
import { fromNow, HOUR } from "@/lib/shared/text/dates";
import { postWebhook, serve } from "@/lib/server/sandbox/server";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { healthOf, pollDue, pollOnSchedule, refusal, review, round, useSteppedHerald, withSetting } from "./support";

const herald = useSteppedHerald();
const ON = { enabled: true };

/** An Openprovider account with no webhook yet, and a connection whose secrets Herald generated. */
async function openprovider(config: object = {}) {
  const ws = await herald.workspace();
  const connection = await ws.connect("openprovider", {
    config: { webhookApiKey: "", signatureSecret: "", ...config },
  });
  const { standIn, id } = connection;
  Object.assign(standIn.webhook, { enabled: false, host: "" });
  const send = () => standIn.emit(standIn.payloadFor("updateCompleted", { domain: "shop.example" }));
  return { ...connection, ws, path: `/connections/${id}`, send };
}

describe("Openprovider's webhook", () => {
  it.each(["rest", "xml"])("is switched on and off through the %s API, with generated secrets", async (settingsApi) => {
    const { ws, path, standIn, webhookUrl, send } = await openprovider({ settingsApi });
    expect(await ws.put(`${path}/webhook`, ON)).toMatchObject({ webhookState: "registered" });
    const generated = expect.stringMatching(/^[\w-]{32}$/);
    expect(standIn.webhook).toEqual({ enabled: true, host: webhookUrl, apiKey: generated, signatureSecret: generated });
    expect(standIn.requests.at(-1)!.method).toBe(settingsApi === "xml" ? "POST" : "PUT");
    expect(await ws.events(1)).toMatchObject([{ type: "testEvent", domains: [] }]);
    expect(await send()).toBe(200);

    expect(await ws.put(`${path}/webhook`, { enabled: false })).toMatchObject({
      webhookState: "off",
      health: { status: "waiting", cause: "The webhook is switched off." },
    });
    expect(standIn.webhook.enabled).toBe(false);
  });

  it("replaces another URL only when told to, and shows no more of it than the host", async () => {
    const { ws, path, standIn, webhookUrl } = await openprovider();
    const theirs = "https://billing.example/hook/their-token";
    standIn.setWebhookUrl(theirs);
    const { message } = await refusal(ws, 409, "PUT", `${path}/webhook`, ON);
    expect(message).toContain("billing.example");
    expect(message).not.toContain("their-token");
    await ws.put(`${path}/webhook`, { enabled: false });
    expect(standIn.webhook).toMatchObject({ enabled: true, host: theirs });
    await ws.put(`${path}/webhook`, { ...ON, replace: true });
    expect(standIn.webhook.host).toBe(webhookUrl);
  });

  it("stays off, with the reason, when the test event does not get through", async () => {
    const { ws, path, standIn } = await openprovider();
    standIn.faults.set("wrong_key");
    expect((await refusal(ws, 422, "PUT", `${path}/webhook`, ON)).message).toMatch(/test event reaches Herald/);
    expect((await ws.get(path)).webhookState).toBeNull();
  });

  it("gets new secrets with no delivery refused, however long the provider takes to hear of them", async () => {
    const { ws, id, path, standIn, send } = await openprovider();
    await ws.put(`${path}/webhook`, ON);
    const old = { ...standIn.webhook };
    const { secrets } = await ws.post(`${path}/rotate-secrets`);
    standIn.faults.set("html_502");
    await pollDue();
    await refusal(ws, 409, "POST", `${path}/rotate-secrets`);
    await db().connection.update({ where: { id }, data: { previousConfigUntil: fromNow(HOUR) } });
    await review();
    expect(Date.parse((await ws.get(path)).oldSecretsUntil)).toBeGreaterThan(fromNow(23 * HOUR).getTime());
    expect([standIn.webhook, await send()]).toEqual([old, 200]);

    standIn.faults.clear();
    await pollOnSchedule({ id });
    expect(standIn.webhook).toMatchObject({ apiKey: secrets.webhookApiKey, signatureSecret: secrets.signatureSecret });
    expect([(await ws.get(path)).webhookState, await send()]).toEqual(["registered", 200]);

    Object.assign(standIn.webhook, old);
    expect(await send()).toBe(200);
    await ws.delete(`${path}/overlap`);
    expect(await send()).toBe(401);
  });

  it("is not thought lost, and can be rotated, where the account does not show its settings", async () => {
    const { ws, id, path, standIn, send } = await openprovider();
    standIn.faults.set("settings_hidden");
    await ws.put(`${path}/webhook`, ON);
    await pollOnSchedule({ id });
    expect(await healthOf(ws, { id })).toMatchObject({ status: "healthy" });
    await ws.post(`${path}/rotate-secrets`);
    await pollDue();
    await ws.delete(`${path}/overlap`);
    expect(await send()).toBe(200);
    await ws.put(`${path}/webhook`, { enabled: false });
    expect(standIn.webhook.enabled).toBe(false);

    await ws.put(`${path}/webhook`, ON);
    await ws.delete(path);
    await round(cleanUpConnections);
    expect(standIn.webhook.enabled).toBe(true);
  });

  it("can be limited to Openprovider's addresses, as a trusted proxy reports them", async () => {
    const { ws, path, standIn, webhookUrl, send } = await openprovider();
    await ws.put(`${path}/webhook`, ON);
    await ws.patch(path, { restrictSourceIps: true });
    let forwardedFor = "";
    const proxy = await serve(async ({ headers: { "content-length": _, ...headers }, body }) => {
      const passed = { ...(headers as Record<string, string>), "x-forwarded-for": forwardedFor };
      return { status: await postWebhook(webhookUrl, body, passed) };
    });
    onTestFinished(proxy.close);
    standIn.setWebhookUrl(proxy.url);
    const from = (addresses: string) => ((forwardedFor = addresses), send());

    expect(await from("185.87.187.130")).toBe(401);
    withSetting("TRUSTED_PROXIES", "127.0.0.1/32");
    expect(await from("185.87.187.130")).toBe(200);
    expect(await from("34.34.72.46")).toBe(200);
    expect(await from("185.87.187.130, 203.0.113.9")).toBe(401);
    expect((await ws.list("/messages?status=rejected"))[0].cause).toContain("203.0.113.9");
  });
});

describe("a new address for Openprovider's API", () => {
  async function moved(config: (old: { apiKey: string; signatureSecret: string }) => object = () => ({})) {
    const connection = await openprovider();
    const { ws, path, standIn } = connection;
    await ws.put(`${path}/webhook`, ON);
    const old = { ...standIn.webhook };
    const next = await startStandIn.openprovider();
    onTestFinished(() => next.close());
    Object.assign(next.webhook, { enabled: false, host: "" });
    const { baseUrl, username, password } = next.config;
    const { fields } = await refusal(ws, 422, "PATCH", path, { config: { baseUrl } });
    expect(Object.keys(fields)).toEqual(["config.password"]);
    await ws.patch(path, { config: { baseUrl, username, password, ...config(old) } });
    const heard = () => next.requests.map(({ body }) => String(body)).join();
    const leaked = () => [old.apiKey, old.signatureSecret].filter((secret) => heard().includes(secret));
    const sendFromNext = () => next.emit(next.payloadFor("updateCompleted", { domain: "shop.example" }));
    return { ...connection, old, next, leaked, sendFromNext };
  }

  it("needs only the password, and gets new webhook secrets when the webhook is switched on there", async () => {
    const { ws, path, send, leaked, sendFromNext } = await moved();
    await ws.patch(path, { config: { maxAgeSeconds: 3600, withheld: [] } });
    expect([(await ws.get(path)).oldSecretsUntil, await send()]).toEqual([null, 200]);
    await ws.put(`${path}/webhook`, ON);
    expect([leaked(), await sendFromNext(), await send()]).toEqual([[], 200, 200]);
    await ws.delete(`${path}/overlap`);
    expect([await sendFromNext(), await send()]).toEqual([200, 401]);
  });

  it("hears no stored secret when a rotated URL is passed on", async () => {
    const { ws, path, old, next, leaked, sendFromNext } = await moved();
    Object.assign(next.webhook, old);
    const { webhookUrl } = await ws.post(`${path}/rotate-url`);
    await pollDue();
    expect([leaked(), next.webhook.host, await sendFromNext()]).toEqual([[], webhookUrl, 200]);
    expect((await ws.get(path)).webhookState).toBe("registered");
  });

  it("hears no stored secret when the webhook is switched off", async () => {
    const { ws, path, old, next, leaked } = await moved();
    Object.assign(next.webhook, old);
    await ws.put(`${path}/webhook`, { enabled: false });
    expect([leaked(), next.webhook.enabled]).toEqual([[], false]);
  });

  it("is given a secret that was entered again", async () => {
    const { ws, path, old, next, leaked } = await moved(({ apiKey }) => ({ webhookApiKey: apiKey }));
    await ws.put(`${path}/webhook`, ON);
    expect(leaked()).toEqual([old.apiKey]);
    expect(next.webhook.signatureSecret).toHaveLength(32);
  });
});

it("accepts Openprovider's old key when the key is edited before a rotated URL has been passed on", async () => {
  const { ws, path, send } = await openprovider();
  await ws.put(`${path}/webhook`, ON);
  await ws.post(`${path}/rotate-url`);
  await ws.patch(path, { config: { webhookApiKey: "another-key" } });
  expect(await send()).toBe(200);
});

describe("DNSimple's webhook", () => {
  it("is added once and removed, beside another program's", async () => {
    const ws = await herald.workspace();
    const { id, standIn, webhookUrl } = await ws.connect("dnsimple");
    const theirs = "https://billing.example/hook";
    standIn.setWebhookUrl(theirs);
    await ws.put(`/connections/${id}/webhook`, ON);
    await ws.put(`/connections/${id}/webhook`, ON);
    expect(standIn.webhookUrls()).toEqual([theirs, webhookUrl]);
    await ws.put(`/connections/${id}/webhook`, { enabled: false });
    expect(standIn.webhookUrls()).toEqual([theirs]);
  });

  it("learns the account's id as it is added, and refuses another account's events", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect("dnsimple", { config: { accountId: "" } });
    expect((await ws.put(`/connections/${id}/webhook`, ON)).config.accountId).toBe(standIn.config.accountId);
    const payload = standIn.payloadFor("domain.renew", { domain: "shop.example" });
    expect(await standIn.emit({ ...payload, account: { id: 5150 } })).toBe(401);
    expect(await standIn.emit(payload)).toBe(200);
  });

  it("gets the name of a domain given only by its id", async () => {
    const ws = await herald.workspace();
    const { standIn } = await ws.connect("dnsimple");
    standIn.portfolio.set("pushed.example", {
      expiresOn: "2031-01-01",
      autoRenew: true,
      locked: true,
      nameservers: [],
    });
    const payload = standIn.payloadFor("push.initiate", { domain: "pushed.example" });
    expect(JSON.stringify(payload)).not.toContain("pushed.example");
    await standIn.emit(payload);
    expect(await ws.events(1)).toMatchObject([{ domains: ["pushed.example"] }]);
  });

  it("passes on DNSimple's refusal of plain HTTP", async () => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect("dnsimple");
    await ws.put(`/connections/${id}/webhook`, { enabled: false });
    standIn.faults.set("https_only");
    expect((await refusal(ws, 422, "PUT", `/connections/${id}/webhook`, ON)).message).toMatch(/HTTPS/);
  });
});

it.each(["openprovider", "dnsimple"] as const)(
  "finds a webhook entered by hand at %s on its first event",
  async (provider) => {
    const ws = await herald.workspace();
    const { id, standIn } = await ws.connect(provider);
    await standIn.tell("registered", { domain: "shop.example" });
    await ws.events(1);
    await review();
    await pollDue();
    expect((await ws.get(`/connections/${id}`)).webhookState).toBe("registered");
  },
);

describe("a rotated URL", () => {
  it.each(["openprovider", "dnsimple"] as const)("is moved at %s", async (provider) => {
    const ws = await herald.workspace();
    const { id, standIn, webhookUrl: old } = await ws.connect(provider);
    const { webhookUrl } = await ws.post(`/connections/${id}/rotate-url`);
    await pollDue();
    expect(webhookUrl).not.toBe(old);
    expect("webhook" in standIn ? [standIn.webhook.host] : standIn.webhookUrls()).toEqual([webhookUrl]);
  });

  it("works beside the old one until the overlap runs out", async () => {
    const ws = await herald.workspace();
    const { id, standIn, webhookUrl: old } = await ws.connect("coldmail");
    const { webhookUrl } = await ws.post(`/connections/${id}/rotate-url`);
    function sendTo(url: string) {
      standIn.setWebhookUrl(url);
      return standIn.emit(standIn.payloadFor("domain.order.success", { domain: "shop.example" }));
    }
    expect([await sendTo(old), await sendTo(webhookUrl)]).toEqual([200, 200]);
    await refusal(ws, 409, "POST", `/connections/${id}/rotate-url`);
    await db().connection.update({ where: { id }, data: { previousTokenUntil: fromNow(-1000) } });
    expect([await sendTo(old), await sendTo(webhookUrl)]).toEqual([404, 200]);
  });
});

it.each([
  ["opusdns", "POST", "/rotate-url", undefined, 409, /sends no webhooks/],
  ["coldmail", "POST", "/rotate-secrets", undefined, 409, /Edit its settings/],
  ["coldmail", "PUT", "/webhook", ON, 409, /no API for webhooks/],
  ["coldmail", "POST", "/import", undefined, 409, /Upload them/],
  ["dnsimple", "PATCH", "", { restrictSourceIps: true }, 422, /does not publish/],
] as const)("says why %s cannot %s %s", async (provider, method, path, body, status, why) => {
  const ws = await herald.workspace();
  const { id } = await ws.connect(provider);
  expect(JSON.stringify(await refusal(ws, status, method, `/connections/${id}${path}`, body))).toMatch(why);
});
