import { afterEach, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { dnsimple } from "@/lib/providers/dnsimple";
import { startDnsimple, type DnsimpleStandIn } from "@/lib/server/sandbox/dnsimple";
import { startReceiver } from "@/lib/server/sandbox/receiver";

const HOOK = "https://herald.example/api/hooks/url-secret";
const HELD = { expiresOn: "2099-03-01", autoRenew: true, locked: true, nameservers: [] };

let standIn: DnsimpleStandIn;
beforeEach(async () => void (standIn = await startDnsimple()));
afterEach(() => standIn.close());

const connect = (changes = {}) => dnsimple.connect!(dnsimple.config.parse({ ...standIn.config, ...changes }))!;
const failure = (kind: string, words: RegExp) => ({ failure: kind, message: expect.stringMatching(words) });

function hold(count: number) {
  for (let n = 0; n < count; n++) standIn.portfolio.set(`shop-${n}.example`, HELD);
}

async function listAll(afterPage = () => {}) {
  const domains = [];
  for await (const page of connect().listDomains!()) {
    domains.push(...page.domains);
    afterPage();
  }
  return domains;
}

describe("check", () => {
  test.each([[[]], [["user_token"]]] as const)("learns the account id, with faults %j", async (faults) => {
    for (const fault of faults) standIn.faults.set(fault);
    expect((await connect({ accountId: "" }).check()).learned).toEqual({ accountId: standIn.config.accountId });
  });

  test("takes pasted values with spaces, and an address that ends in /v2", async () => {
    const client = connect({
      accessToken: ` ${standIn.config.accessToken}\n`,
      baseUrl: `${standIn.config.baseUrl}/v2/`,
    });
    expect((await client.check()).message).toContain("Sandbox Reseller");
  });

  test("asks which account is meant when a user token reaches two", async () => {
    standIn.faults.set("user_token");
    standIn.faults.set("two_accounts");
    await expect(connect({ accountId: "" }).check()).rejects.toMatchObject(
      failure("credentials", /Second Shop \(5150\)/),
    );
    expect((await connect({ accountId: "5150" }).check()).message).toContain("Second Shop");
  });

  test("says when the token is for another account", async () => {
    await expect(connect({ accountId: "1" }).check()).rejects.toMatchObject(failure("credentials", /not account 1\./));
  });
});

describe("faults", () => {
  test.each([
    ["bad_credentials", "credentials", /live and sandbox/],
    ["unpaid", "credentials", /unpaid/],
    ["missing_scope", "credentials", /Required Scope/],
    ["rate_limit", "rate_limit", /slow down/],
    ["server_error", "unavailable", /HTTP 500/],
    ["html", "unavailable", /web page/],
    ["html_502", "unavailable", /web page/],
    ["error_in_200", "unavailable", /not in the form/],
    ["cut_short", "unavailable", /before its reply was complete/],
    ["endless", "unavailable", /larger than/],
  ] as const)("%s fails every call as %s", async (fault, kind, words) => {
    standIn.faults.set(fault);
    const client = connect();
    for (const call of [
      listAll,
      () => client.lookUpDomain!("1"),
      () => client.webhooks!.register(HOOK),
      () => client.webhooks!.unregister(HOOK),
    ])
      await expect(call()).rejects.toMatchObject(failure(kind, words));
  });

  test("a spent quota is waited out until its reset", async () => {
    standIn.faults.set("quota");
    await expect(connect().check()).rejects.toMatchObject({ retryAfterMs: expect.closeTo(600_000, -5) });
  });
});

describe("webhooks", () => {
  test("registering twice adds one, and removing leaves others alone", async () => {
    standIn.setWebhookUrl("https://billing.example/hook");
    const webhooks = connect({ accountId: "" }).webhooks!;
    await webhooks.register(HOOK);
    await webhooks.register(HOOK);
    expect(standIn.webhookUrls()).toEqual(["https://billing.example/hook", HOOK]);
    await webhooks.unregister(HOOK);
    await webhooks.unregister(HOOK);
    expect(standIn.webhookUrls()).toEqual(["https://billing.example/hook"]);
  });

  test("a refused URL is explained without its secret", async () => {
    standIn.faults.set("https_only");
    await expect(connect().webhooks!.register(HOOK.replace("https", "http"))).rejects.toMatchObject(
      failure("refused", /herald\.example\/\[hidden\] must use HTTPS/),
    );
  });

  test("a run of answers other than 200 shows as suppression, until it is cleared", async () => {
    const receiver = await startReceiver();
    onTestFinished(() => receiver.close());
    receiver.answerWith(204);
    const webhooks = connect().webhooks!;
    await webhooks.register(`${receiver.url}/hook`);
    for (let n = 0; n < 16; n++) await standIn.tell("routine", { domain: "shop.example" });
    expect(receiver.requests).toHaveLength(15);
    expect(await webhooks.list()).toMatchObject([{ url: `${receiver.url}/hook`, suppressed: true }]);
    standIn.clearSuppression();
    expect(await webhooks.list()).toMatchObject([{ suppressed: false }]);
  });
});

describe("domains", () => {
  test("a bare id resolves while the domain is in the account", async () => {
    hold(1);
    const { domainRef } = dnsimple.normalise(standIn.payloadFor("push.initiate", { domain: "shop-0.example" }));
    expect(await connect().lookUpDomain!(domainRef!)).toBe("shop-0.example");
    standIn.portfolio.clear();
    expect(await connect().lookUpDomain!(domainRef!)).toBeNull();
  });

  test.each([0, 100, 250])("a list of %i is read whole", async (count) => {
    hold(count);
    const facts = { status: "active", expiresOn: "2099-03-01", autoRenew: true };
    expect(await listAll()).toEqual(
      [...standIn.portfolio.keys()].map((name) => ({ name, ref: expect.any(String), facts })),
    );
  });

  test.each(["list_breaks", "list_ends_early"] as const)(
    "%s throws, so that no domain seems missing",
    async (fault) => {
      hold(150);
      standIn.faults.set(fault);
      await expect(listAll()).rejects.toMatchObject({ failure: "unavailable" });
    },
  );

  test("a list that shrinks while it is read throws, and one that grows does not", async () => {
    hold(150);
    expect(await listAll(() => standIn.portfolio.set("added.example", HELD))).toHaveLength(151);
    await expect(listAll(() => standIn.portfolio.delete("shop-0.example"))).rejects.toMatchObject(
      failure("unavailable", /changed/),
    );
  });
});
