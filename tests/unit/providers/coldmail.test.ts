import { describe, expect, onTestFinished, test } from "vitest";
import { coldmail } from "@/lib/providers/coldmail";
import { startColdmail, type ColdmailFault } from "@/lib/server/sandbox/coldmail";
import { startReceiver } from "@/lib/server/sandbox/receiver";

const read = (event: string, data: object, resolvedName?: string) =>
  coldmail.normalise({ event, eventId: "E1", data: { userEmail: "owner@customer.example", ...data } }, resolvedName);

describe("events", () => {
  const domainName = "shop.example";
  const date = "2028-03-01T23:59:59Z";

  test.each([
    [
      "domain.order.success",
      { domainName, creationTime: "2027-03-01T00:00:00Z", expiryDate: date },
      { status: "active", registeredOn: "2027-03-01", expiresOn: "2028-03-01" },
    ],
    ["domain.renewal.success", { domainName, expireOn: date }, { status: "active", expiresOn: "2028-03-01" }],
    ["domain.grace_period", { domainName }, { status: "expired" }],
    ["domain.order.failed", { domainName, orderId: "O1" }, { orderId: "O1" }],
    ["mailbox.order.success", { domainName, expiryDate: date }, { mention: "hosting" }],
    ["subscription.expired", { domain: domainName, periodEnd: date, autoRenew: false }, { mention: "hosting" }],
    ["mailbox.created", { email: `hello@${domainName}`, expiryDate: date }, { mention: "hosting" }],
  ])("%s states only what is true of the domain", (event, data, facts) => {
    const { domains, facts: found } = read(event, data);
    expect([domains, found]).toEqual([[domainName], facts]);
  });

  test.each([
    ["domain.order.failed", { message: "Registrar error" }, "Registration of shop.example failed: Registrar error"],
    ["domain.renewal.failed", { error: "No funds." }, "Renewal of shop.example failed: No funds"],
  ])("%s gives its reason", (event, data, summary) => {
    expect(read(event, { domainName, ...data }).summary).toBe(summary);
  });

  test("a pre-warm-up order names every domain and no secret", () => {
    const secrets = { password: "s3cret", appPassword: "s3cret", authenticatorSecret: "s3cret", totpKey: "s3cret" };
    const mailboxDetails = ["a.example", "b.example"].map((domain) => ({
      domain,
      subscriptionId: domain,
      preWarmedUpMailboxes: [secrets],
    }));
    const event = read("prewarmup.order.success", { mailboxDetails });
    expect(event).toMatchObject({ domains: ["a.example", "b.example"], domainRef: undefined });
    expect(JSON.stringify(event)).not.toContain("s3cret");
  });

  test("a subscription with no domain leads back to its order, never to the customer's address", () => {
    const order = read("mailbox.order.success", { domainName, domainId: "D1", subscriptionId: "S1" });
    expect(read("subscription.renewal.success", { subscriptionId: "S1" })).toMatchObject({
      domains: [],
      domainRef: order.domainRef,
    });
    expect(read("subscription.renewal.success", { subscriptionId: "S1" }, domainName).domains).toEqual([domainName]);
  });

  test("one event id under two names is two events", () => {
    expect(read("domain.order.success", {}).dedupeKey).not.toBe(read("domain.order.failed", {}).dedupeKey);
  });

  test("an order with no event id is kept, and told apart by its content", () => {
    const order = (domain: string) =>
      coldmail.normalise({
        event: "domain.order.success",
        data: {
          actionId: "ACT_1",
          domains: [
            { domain, status: "ACTIVE" },
            { domain: "lost.example", status: "FAILED" },
          ],
        },
      });
    expect(order("a.example")).toMatchObject({
      domains: ["a.example"],
      externalId: null,
      dedupeKey: order("a.example").dedupeKey,
    });
    expect(order("a.example").dedupeKey).not.toBe(order("b.example").dedupeKey);
  });
});

describe("signatures", () => {
  const now = new Date("2027-01-10T12:00:00Z");
  const minutesAgo = (minutes: number) => new Date(now.getTime() - minutes * 60_000);

  async function verdictOn(faults: ColdmailFault[], settings = {}, at = now) {
    const [standIn, receiver] = await Promise.all([startColdmail(), startReceiver()]);
    onTestFinished(() => receiver.close());
    standIn.setWebhookUrl(receiver.url);
    for (const fault of faults) standIn.faults.set(fault);
    await standIn.tell("registered", { domain: "shop.example", at });
    const { body, headers } = receiver.requests[0]!;
    const config = coldmail.config.parse({ ...standIn.config, ...settings });
    return coldmail.webhook!.verify({ body, headers: headers as Record<string, string>, receivedAt: now }, config);
  }

  test.each<[ColdmailFault[], string]>([
    [[], "hex HMAC of the body"],
    [["base64"], "base64 HMAC of the body"],
    [["signs_timestamp"], "hex HMAC of the timestamp and body"],
    [["signs_timestamp", "base64", "milliseconds"], "base64 HMAC of the timestamp and body"],
  ])("the form %j is accepted and recorded", async (faults, form) => {
    expect(await verdictOn(faults)).toEqual({ ok: true, note: `Signature: ${form}`, sentAt: now });
  });

  test.each([
    ["wrong_signature", /does not match/],
    ["unsigned", /missing/],
  ] as const)("%s is refused only when there is a key", async (fault, words) => {
    expect(await verdictOn([fault])).toEqual({ ok: false, reason: expect.stringMatching(words) });
    expect((await verdictOn([fault], { apiKey: "" })).ok).toBe(true);
  });

  test("age matters only when a limit is set", async () => {
    expect(await verdictOn([], {}, minutesAgo(9000))).toMatchObject({ ok: true, sentAt: minutesAgo(9000) });
    expect((await verdictOn([], { maxAgeMinutes: 5 }, minutesAgo(4))).ok).toBe(true);
    expect((await verdictOn([], { maxAgeMinutes: "5" }, minutesAgo(6))).ok).toBe(false);
  });

  test("a timestamp in the future does not date the event", async () => {
    expect(await verdictOn([], {}, minutesAgo(-60))).toMatchObject({ ok: true, sentAt: undefined });
  });
});
