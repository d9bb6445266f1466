import { createHmac } from "node:crypto";
import { describe, expect, test } from "vitest";
import { UnreadableError } from "@/lib/providers/errors";
import { openprovider } from "@/lib/providers/openprovider";

const TIME = 1_780_000_000;

function event(eventType: string, data: object = {}, more: object = {}) {
  const usual = { domainId: 9, domain: "shop.example", status: "ACT", expirationDate: null, renewalDate: null };
  return { id: 41, schemaVersion: "1.0", eventType, timeStamp: TIME, data: { ...usual, ...data }, ...more };
}
const normalised = (...args: Parameters<typeof event>) => openprovider.normalise(event(...args));

describe("events", () => {
  test.each([
    ["registrationPending", "registration", "pending", { status: "pending" }],
    ["registrationCompleted", "registration", "succeeded", { status: "active" }],
    ["registrationFailed", "registration", "failed", {}],
    ["incomingTransferPending", "transfer_in", "pending", { status: "pending" }],
    ["incomingTransferCompleted", "transfer_in", "succeeded", { status: "active" }],
    ["incomingTransferFailed", "transfer_in", "failed", {}],
    ["incomingTransferCanceled", "transfer_in", "cancelled", {}],
    ["outgoingTransferPending", "transfer_out", "pending", { status: "transferring_out" }],
    ["outgoingTransferCompleted", "transfer_out", "succeeded", { status: "transferred_out" }],
    ["outgoingTransferCanceled", "transfer_out", "cancelled", { status: "active" }],
    ["deletionCompleted", "deletion", "succeeded", { status: "deleted" }],
    ["deletionFailed", "deletion", "failed", {}],
    ["tradePending", "registrant", "pending", {}],
    ["tradeFailed", "registrant", "failed", {}],
    ["updateCompleted", "settings", "succeeded", {}],
    ["updateFailed", "settings", "failed", {}],
    ["restoreFailed", "restore", "failed", {}],
    ["messageReceived", "other", "info", {}],
    ["disputeReceived", "dispute", "pending", { dispute: "open" }],
    ["disputeClosed", "dispute", "info", { dispute: "closed" }],
    ["constructor", "other", "info", {}],
  ])("%s is %s, %s, whatever the status code", (type, category, outcome, facts) => {
    const read = normalised(type, { status: "DEL" });
    expect(read).toMatchObject({ type, category, outcome, domains: ["shop.example"], externalId: "41" });
    expect(read.facts).toEqual(facts);
    expect(read.occurredAt).toEqual(new Date(TIME * 1000));
  });

  test("expiry and the renewal deadline are kept apart", () => {
    const { facts } = normalised("updateCompleted", {
      expirationDate: "2027-12-06",
      renewalDate: "2027-11-29 0:00:00",
    });
    expect(facts).toEqual({ expiresOn: "2027-12-06", renewBy: "2027-11-29" });
  });

  test.each([null, "", 0, "0", "0000-00-00 00:00:00", "2027-02-30"])("the date %j states nothing", (date) => {
    expect(normalised("updateCompleted", { expirationDate: date, renewalDate: date }).facts).toEqual({});
  });

  test("a failure gives the registry's words", () => {
    expect(normalised("registrationFailed", { domain: "BÜCHER.example", comments: "Name is\nreserved." }).summary).toBe(
      "Registration of bücher.example failed: Name is reserved",
    );
  });

  test.each([
    [undefined],
    [null],
    [{}],
    [[]],
    [{ domain: "dummy.example", domainId: 1, expirationDate: "2030-01-01" }],
  ])("a test event with data %j makes no domain", (data) => {
    const read = normalised("testEvent", {}, { data });
    expect([read.category, read.domains, read.domainRef, read.facts]).toEqual(["test", [], undefined, {}]);
  });

  test("a retry is the same event, while an equal id alone is not", () => {
    const key = (...args: Parameters<typeof event>) => normalised(...args).dedupeKey;
    const data = Object.fromEntries(Object.entries(event("").data).reverse());
    expect(key("updateCompleted", {}, { timeStamp: TIME + 60, data })).toBe(key("updateCompleted"));
    const distinct = [
      key("updateCompleted"),
      key("updateFailed"),
      key("updateCompleted", { domainId: 10 }),
      key("updateCompleted", {}, { id: 42 }),
      key("updateCompleted", {}, { id: null }),
      key("updateCompleted", {}, { id: null, timeStamp: TIME + 60 }),
      key("testEvent"),
      key("testEvent", {}, { timeStamp: TIME + 60 }),
    ];
    expect(new Set(distinct).size).toBe(distinct.length);
  });

  test.each([[null], [7], [{}], [{ eventType: 7 }], [{ eventType: " " }]])("%j is unreadable", (payload) => {
    expect(() => openprovider.normalise(payload)).toThrow(UnreadableError);
  });
});

describe("verifying", () => {
  const webhook = openprovider.webhook!;
  const body = Buffer.from(JSON.stringify(event("tradeFailed", { comments: "für" }, { timeStamp: 1 }), null, 1));
  const digest = createHmac("sha256", "secret").update(`${TIME}.${body}`).digest("hex");
  const good = { authorization: "Bearer key", "x-webhook-signature": `t=${TIME},v1=${digest}` };
  const settings = (more: object = {}) =>
    openprovider.config.parse({ webhookApiKey: " key ", signatureSecret: "secret", ...more });
  const verify = (headers: object, more: object = {}, bytes = body) =>
    webhook.verify(
      { body: bytes, headers: { ...good, ...headers }, receivedAt: new Date((TIME + 86_400) * 1000) },
      settings(more),
    );

  test.each([
    [{}],
    [{ authorization: "bearer  key " }],
    [{ "x-webhook-signature": `v1=00, v1=${digest.toUpperCase()}, t=${TIME}` }],
  ])("accepts %j, a day after it was signed", (headers) => {
    expect(verify(headers)).toMatchObject({ ok: true, sentAt: new Date(TIME * 1000) });
  });

  test.each([
    [{ authorization: undefined }, /no Bearer key/],
    [{ authorization: "Bearer other" }, /key does not match/],
    [{ "x-webhook-signature": undefined }, /unsigned/],
    [{ "x-webhook-signature": digest }, /not of the form/],
    [{ "x-webhook-signature": `t=${TIME},v1=` }, /not of the form/],
    [{ "x-webhook-signature": `t=${TIME + 1},v1=${digest}` }, /signature does not match/],
    [{ "x-webhook-signature": `t=${TIME},v1=${digest}zz` }, /signature does not match/],
  ])("refuses %j", (headers, reason) => {
    expect(verify(headers)).toEqual({ ok: false, reason: expect.stringMatching(reason) });
  });

  test("refuses the same JSON in other bytes", () => {
    expect(verify({}, {}, Buffer.from(JSON.stringify(JSON.parse(String(body))))).ok).toBe(false);
  });

  test("limits a signature's age only when asked to", () => {
    expect(verify({}, { maxAgeSeconds: "86400" }).ok).toBe(true);
    expect(verify({}, { maxAgeSeconds: 86_399 })).toEqual({ ok: false, reason: expect.stringContaining("86,399") });
  });

  test("needs no signature without a secret, and accepts nothing without a key", () => {
    expect(verify({ "x-webhook-signature": undefined }, { signatureSecret: "" }).ok).toBe(true);
    expect(verify({ authorization: "Bearer " }, { webhookApiKey: "" }).ok).toBe(false);
  });

  test("signs as Openprovider does, even a body that it cannot read", () => {
    const now = new Date(TIME * 1000);
    expect(webhook.sign(body, settings(), now)).toMatchObject({ ...good, "x-webhook-event": "tradeFailed" });
    const broken = Buffer.from("{broken");
    expect(verify(webhook.sign(broken, settings(), now), {}, broken).ok).toBe(true);
  });

  test.each([
    [{}, ["webhookApiKey", "signatureSecret"]],
    [{ webhookApiKey: "key" }, ["webhookApiKey"]],
    [{ webhookApiKey: "key", signatureSecret: "secret" }, ["webhookApiKey", "signatureSecret"]],
  ])("for %j it generates %j", (current, names) => {
    expect(Object.keys(webhook.generateSecrets!(current))).toEqual(names);
    expect(webhook.generateSecrets!(current)).not.toEqual(webhook.generateSecrets!(current));
  });
});

test.each([
  [{ username: "api" }, "password"],
  [{ password: "p" }, "username"],
  [{ webhookApiKey: "schlüssel" }, "webhookApiKey"],
  [{ maxAgeSeconds: "soon" }, "maxAgeSeconds"],
  [{ webhookApiKey: "key", maxAgeSeconds: 60 }, "maxAgeSeconds"],
])("the settings %j are refused at %s", (config, field) => {
  expect(openprovider.config.safeParse(config).error?.issues.map(({ path }) => path)).toEqual([[field]]);
});
