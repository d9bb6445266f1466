import { simpleParser } from "mailparser";
import { describe, expect, it } from "vitest";
import { UnreadableError } from "@/lib/providers/errors";
import { opensrs } from "@/lib/providers/opensrs";
import { payloadFor } from "@/lib/server/sandbox/opensrs/events";
import { mailFor } from "@/lib/server/sandbox/opensrs/mail";

const subject = { domain: "BÜCHER.example", at: new Date("2026-03-01T10:00:00Z"), expiresOn: "2027-03-01" };
const event = (type: string, data = {}) => opensrs.normalise(payloadFor(type, subject, data));
const VERIFICATION = "DOMAIN.REGISTRANT_VERIFICATION_STATUS_CHANGE";
const TRADE = "DOMAIN.ICANN_TRADE_STATUS_CHANGE";

describe("an OpenSRS event", () => {
  it.each([
    ["DOMAIN.CREATED", {}, "registration info info active"],
    ["DOMAIN.REGISTERED", {}, "registration succeeded info active"],
    ["DOMAIN.RENEWED", {}, "renewal succeeded info active"],
    ["DOMAIN.EXPIRED", {}, "expiry info critical expired"],
    ["DOMAIN.DELETED", { reason: "by-request" }, "deletion succeeded critical deleted"],
    ["DOMAIN.DELETED", { reason: "transfered" }, "transfer_out succeeded critical transferred_out"],
    [VERIFICATION, { verification_status: "unverified" }, "verification info info"],
    [VERIFICATION, { verification_status: "bounced" }, "verification failed warning"],
    [VERIFICATION, { verification_status: "suspended" }, "verification failed critical suspended"],
    [VERIFICATION, { verification_status: "brand_new" }, "verification info info"],
    ["DOMAIN.ZONE_CHECK_STATUS_CHANGE", { zone_check_status: "invalid" }, "dns failed warning"],
    [TRADE, { trade_status: "new_registrant_approved" }, "registrant pending warning"],
    [TRADE, { trade_status: "timeout" }, "registrant failed warning"],
    ["ORDER.STATUS_CHANGE", { order_status: "pending" }, "registration pending info"],
    [
      "ORDER.STATUS_CHANGE",
      { order_status: "processed", order_reg_type: "transfer" },
      "transfer_in pending info pending",
    ],
    ["ORDER.STATUS_CHANGE", { order_status: "declined", order_reg_type: "renewal" }, "renewal failed critical"],
    ["ORDER.STATUS_CHANGE", { order_status: "canceled", order_reg_type: "whois_privacy" }, "order cancelled info"],
    ["ORDER.CLAIM_STATUS_CHANGE", { claim_status: "declined" }, "order failed warning"],
    ["TRANSFER.STATUS_CHANGE", { transfer_status: "completed" }, "transfer_in succeeded info active"],
    ["TRUST.MESSAGE_STATUS_CHANGE", {}, "account info info"],
    ["DOMAIN.STATUS_CHANGE", { order_status: "declined" }, "other info info"],
  ])("%s with %j means %s", (type, data, expected) => {
    const { category, outcome, severity, facts, domains, summary } = event(type, data);
    expect([category, outcome, severity, facts.status].join(" ").trim()).toBe(expected);
    expect(domains).toEqual(["xn--bcher-kva.example"]);
    expect(summary).toContain("bücher.example");
  });

  it.each([
    ["DOMAIN.REGISTERED", {}, { status: "active", expiresOn: "2027-03-01", registeredOn: "2026-03-01" }],
    ["DOMAIN.RENEWED", { expiration_date: "2027-02-30T00:00:00Z" }, { status: "active" }],
    ["DOMAIN.DELETED", {}, { status: "deleted", redemptionEndsOn: "2026-03-31" }],
    ["DOMAIN.NAMESERVER_UPDATE", { nameserver_list: ["NS1.Host.example."] }, { nameservers: ["ns1.host.example"] }],
    ["DOMAIN.NAMESERVER_UPDATE", { nameserver_list: "" }, {}],
    [VERIFICATION, { verification_status: "verified" }, { verification: { state: "verified" } }],
    ["DOMAIN.ZONE_CHECK_STATUS_CHANGE", { zone_check_status: "valid" }, { zoneCheck: "valid" }],
  ])("%s with %j states %j and no more", (type, data, facts) => {
    expect(event(type, data).facts).toStrictEqual(facts);
  });

  it.each([
    ["pending", "info", "draft"],
    ["cancelled", "info", "draft"],
    ["waiting", "info", undefined],
    ["declined", "critical", undefined],
  ])("a renewal order that is %s is %s, with the mention %s", (order_status, severity, mention) => {
    const read = event("ORDER.STATUS_CHANGE", { order_status, order_reg_type: "renewal", order_id: 17 });
    expect([read.severity, read.facts]).toEqual([severity, { orderId: "17", mention }]);
  });

  it("gives the reason for a bounce", () => {
    expect(event(VERIFICATION, { verification_status: "bounced", last_note: "Mailbox full." }).summary).toMatch(
      /bounced: Mailbox full$/,
    );
  });

  it("takes order 0 for no order", () => {
    const labels = (order_id: unknown) =>
      event("TRANSFER.STATUS_CHANGE", { order_id }).details.map(({ label }) => label);
    expect(labels("17")).toContain("Order id");
    expect(labels(0)).not.toContain("Order id");
  });

  it("is the same event in each likely webhook shape", () => {
    const polled = payloadFor("DOMAIN.RENEWED", subject);
    const name = "opensrs.domain.renewed";
    const { payload, ...expected } = opensrs.normalise(polled);
    for (const shape of [
      { ...polled, object: undefined, event: name },
      { type: name, id: "a-delivery-id", data: polled },
      { event_type: name, id: polled.event_id, created_at: polled.event_date, data: polled.object_data },
    ])
      expect(opensrs.normalise(shape)).toMatchObject(expected);
  });

  it("is known by its content when it has no id", () => {
    const key = (object_data: object) => opensrs.normalise({ object: "ORDER", event: "X", object_data }).dedupeKey;
    expect(key({ order_id: 0, domain_name: "a.example" })).toBe(key({ domain_name: "a.example", order_id: "0" }));
    expect(key({ domain_name: "a.example" })).not.toBe(key({ domain_name: "b.example" }));
  });

  it.each([null, "text", [], { event_id: "1" }, { event: "RENEWED" }])("is not %j", (payload) => {
    expect(() => opensrs.normalise(payload)).toThrow(UnreadableError);
  });

  it("is composed into the mail that OpenSRS would send", async () => {
    const payload = payloadFor("TRANSFER.STATUS_CHANGE", subject);
    const theirs = await simpleParser(await mailFor(payload));
    expect(opensrs.email!.compose!(opensrs.normalise(payload))).toEqual({
      subject: theirs.subject,
      body: theirs.text!.trim(),
    });
    expect(opensrs.email!.isEventSubject!(`Fwd: ${theirs.subject}`)).toBe(true);
    expect(opensrs.email!.isEventSubject!("Event notification settings changed")).toBe(false);
  });
});
