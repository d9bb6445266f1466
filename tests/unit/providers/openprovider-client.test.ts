import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { openprovider } from "@/lib/providers/openprovider";
import type { ListedDomain } from "@/lib/providers/types";
import { startOpenprovider, type OpenproviderStandIn } from "@/lib/server/sandbox/openprovider";
import { jsonReply, serve } from "@/lib/server/sandbox/server";
import { HOUR } from "@/lib/shared/text/dates";

let standIn: OpenproviderStandIn;
beforeEach(async () => void (standIn = await startOpenprovider()));
afterEach(async () => {
  vi.useRealTimers();
  await standIn.close();
});

const settings = (more: object = {}) => openprovider.config.parse({ ...standIn.config, ...more });
const connect = (more: object = {}) => openprovider.connect!(settings(more))!;
const logins = () => standIn.requests.filter(({ url }) => url.pathname.endsWith("/auth/login")).length;

async function listed(pages = connect().listDomains!()) {
  const domains: ListedDomain[] = [];
  for await (const page of pages) domains.push(...page.domains);
  return domains;
}

function hold(...names: string[]) {
  const held = { expiresOn: "2099-12-06", renewBy: "2099-11-29", autoRenew: false, locked: true };
  for (const name of names) standIn.portfolio.set(name, { ...held, nameservers: ["NS1.host.example"] });
}

/** Verifies as Herald does, and notes the type of what it accepts. */
async function receiver(more: object = {}) {
  const types: string[] = [];
  const server = await serve(({ body, headers }) => {
    const request = { body, headers: headers as Record<string, string>, receivedAt: new Date() };
    if (!openprovider.webhook!.verify(request, settings(more)).ok) return { status: 401 };
    types.push(...openprovider.read(body).map((payload) => openprovider.normalise(payload).type));
    return { status: 200 };
  });
  onTestFinished(server.close);
  return { url: `${server.url}/hook?a=1&b=2`, types };
}

test("a connection with no login has no client", () => {
  expect(openprovider.connect!(openprovider.config.parse({ webhookApiKey: "key" }))).toBeNull();
});

describe("logging in", () => {
  test("happens once for many calls, and again before the token ends", async () => {
    hold("a.example");
    const client = connect();
    const [{ message }] = await Promise.all([client.check(), client.check(), client.webhooks!.list()]);
    expect([message, logins()]).toEqual(["Connected to reseller 204816, with 1 domain.", 1]);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 47.5 * HOUR });
    await client.check();
    expect(logins()).toBe(2);
  });

  test("happens again when the token ended early", async () => {
    const client = connect();
    await client.check();
    standIn.faults.set("expired_token", 1);
    await expect(client.check()).resolves.toHaveProperty("message");
    expect(logins()).toBe(2);
  });

  test("is tried once with a wrong password, though the refusal is an HTTP 500", async () => {
    await expect(connect({ password: "wrong" }).check()).rejects.toMatchObject({ failure: "credentials" });
    expect(standIn.requests).toHaveLength(1);
  });
});

test.each([
  ["html", "unavailable", /web page|not its XML/, undefined],
  ["html_502", "unavailable", /HTTP 502/, undefined],
  ["server_error", "unavailable", /HTTP 500/, undefined],
  ["error_200", "unavailable", /maintenance/, undefined],
  ["cut_short", "unavailable", /closed the connection/, undefined],
  ["rate_limit", "rate_limit", /slow down/, 2000],
  ["call_limit", "rate_limit", /limit on calls/, 60_000],
  ["bad_credentials", "credentials", /username and password/, undefined],
  ["blocked_ip", "credentials", /IP allow-list/, undefined],
  ["api_off", "credentials", /API access is off/, undefined],
] as const)("%s fails every call as %s", async (fault, failure, message, retryAfterMs) => {
  hold("a.example");
  const { url } = await receiver();
  const client = connect();
  await client.check();
  standIn.faults.set(fault);
  const error = { failure, message: expect.stringMatching(message), retryAfterMs };
  await expect(client.check()).rejects.toMatchObject(error);
  await expect(listed(client.listDomains!())).rejects.toMatchObject(error);
  await expect(client.webhooks!.register(url)).rejects.toMatchObject(error);
  await expect(connect({ settingsApi: "xml" }).webhooks!.register(url)).rejects.toMatchObject(error);
  standIn.faults.clear();
  expect(await listed(client.listDomains!())).toHaveLength(1);
});

test("an error that quotes the password does not pass it on", async () => {
  const server = await serve(() => jsonReply(500, { code: 80, desc: "Bad value hunter2", data: "hunter2" }));
  onTestFinished(server.close);
  await expect(connect({ baseUrl: server.url, password: "hunter2" }).check()).rejects.toThrow("Bad value [hidden].");
});

describe.each(["rest", "xml"])("the webhook, through %s", (settingsApi) => {
  const secrets = { settingsApi, webhookApiKey: "007", signatureSecret: `<new> & "sécret"` };

  test("is switched on with a test event, and off again", async () => {
    const { url, types } = await receiver(secrets);
    const webhooks = connect(secrets).webhooks!;
    expect(await webhooks.list()).toEqual([]);
    await webhooks.register(url);
    expect(standIn.requests.at(-1)!.method).toBe(settingsApi === "xml" ? "POST" : "PUT");
    expect(await webhooks.list()).toEqual([{ url, enabled: true, suppressed: false }]);
    await standIn.tell("deleted", { domain: "a.example" });
    await webhooks.unregister(url);
    await standIn.tell("registered", { domain: "a.example" });
    expect(types).toEqual(["testEvent", "deletionCompleted"]);
    expect(await webhooks.list()).toEqual([{ url, enabled: false, suppressed: false }]);
  });

  test("is refused with advice when the test event is", async () => {
    const { url } = await receiver();
    await expect(connect(secrets).webhooks!.register(url)).rejects.toThrow(/test event reaches Herald/);
    expect(standIn.webhook.enabled).toBe(false);
  });

  test("of another program is left alone", async () => {
    standIn.setWebhookUrl("http://127.0.0.1/theirs");
    await connect(secrets).webhooks!.unregister("http://127.0.0.1/ours");
    expect(standIn.webhook).toMatchObject({ enabled: true, host: "http://127.0.0.1/theirs" });
  });

  test("works unsigned for a connection with a key only", async () => {
    const keyOnly = { ...secrets, signatureSecret: null };
    const { url, types } = await receiver(keyOnly);
    await connect(keyOnly).webhooks!.register(url);
    expect([types, standIn.webhook.signatureSecret]).toEqual([["testEvent"], ""]);
  });
});

test.each(["wrong_key", "wrong_signature", "unsigned"] as const)("a delivery with %s is refused", async (fault) => {
  standIn.setWebhookUrl((await receiver()).url);
  const payload = standIn.payloadFor("updateCompleted", { domain: "a.example" });
  standIn.faults.set(fault, 1);
  expect([await standIn.emit(payload), await standIn.emit(payload)]).toEqual([401, 200]);
});

describe("domains", () => {
  test("the list is read whole, with both dates and no auth codes", async () => {
    hold("shop.co.uk", "b.example", "c.example", "d.example", "e.example");
    standIn.faults.set("small_pages");
    const domains = await listed();
    expect(domains.map(({ name }) => name)).toEqual([...standIn.portfolio.keys()]);
    expect(domains[0]!.facts).toEqual({
      status: "active",
      expiresOn: "2099-12-06",
      renewBy: "2099-11-29",
      autoRenew: false,
      transferLock: true,
      nameservers: ["ns1.host.example"],
    });
    expect(JSON.stringify(domains)).not.toContain("auth");
    expect(await connect().lookUpDomain!(domains[0]!.ref!)).toBe("shop.co.uk");
    expect(await connect().lookUpDomain!("1")).toBeNull();
  });

  test("an empty account is an empty list", async () => {
    expect(await listed()).toEqual([]);
  });

  test.each([
    ["REQ", "2099-01-01", ["pending"]],
    ["ACT", "2020-01-01", ["expired"]],
    ["NSR", "2099-01-01", [undefined]],
    ["DEL", "2099-01-01", []],
    ["FAI", "2099-01-01", []],
  ])("status %s, expiring %s, is listed as %j", async (code, expiresOn, statuses) => {
    hold("a.example");
    Object.assign(standIn.portfolio.get("a.example")!, { expiresOn, renewBy: expiresOn });
    standIn.statuses.set("a.example", code);
    expect((await listed()).map(({ facts }) => facts.status)).toEqual(statuses);
  });

  test("a deleted domain is listed while it can be restored, unless it was registered again", async () => {
    hold("a.example", "b.example", "c.example");
    for (const domain of ["a.example", "b.example"])
      await standIn.tell("deleted", { domain, restorableUntil: "2099-01-01" });
    await standIn.tell("transferred_out", { domain: "c.example" });
    hold("b.example");
    expect((await listed()).map(({ name, facts }) => [name, facts.status, facts.redemptionEndsOn])).toEqual([
      ["b.example", "active", undefined],
      ["a.example", "deleted", "2099-01-01"],
    ]);
  });

  test("the account's auto-renew setting is fetched once, and only if a domain follows it", async () => {
    const fetches = () => standIn.requests.filter(({ url }) => url.pathname.endsWith("/resellers")).length;
    hold("a.example", "b.example", "c.example");
    await listed();
    expect(fetches()).toBe(0);
    for (const held of standIn.portfolio.values()) held.followsAccount = true;
    standIn.faults.set("small_pages");
    expect((await listed()).map(({ facts }) => facts.autoRenew)).toEqual([true, true, true]);
    expect(fetches()).toBe(1);
  });

  test("a half-read list throws", async () => {
    hold("a.example", "b.example", "c.example", "d.example");
    standIn.faults.set("half_list");
    await expect(listed()).rejects.toThrow("only 2 of 4 domains");
  });

  test("a list that shrinks between pages throws, as it has skipped a domain", async () => {
    hold("a.example", "b.example", "c.example", "d.example");
    standIn.faults.set("small_pages");
    const pages = connect().listDomains!();
    await pages[Symbol.asyncIterator]().next();
    standIn.portfolio.delete("a.example");
    await expect(listed(pages)).rejects.toThrow("only 3 of 4 domains");
  });
});
