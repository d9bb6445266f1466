import { describe, expect, test } from "vitest";
import { dnsimple } from "@/lib/providers/dnsimple";

const domain = {
  id: 7,
  name: "shop.example",
  state: "registered",
  auto_renew: true,
  expires_at: "2028-03-01T23:30:00Z",
};
const envelope = (name: string, data: object = { domain }) => ({
  name,
  request_identifier: "r-1",
  data,
  account: { id: 42, identifier: "owner.example" },
});
const read = (name: string, data?: object) => dnsimple.normalise(envelope(name, data));

describe("meaning", () => {
  test.each([
    ["domain.register:started", "registration", "pending", "pending"],
    ["domain.register", "registration", "succeeded", "active"],
    ["domain.renew:cancelled", "renewal", "cancelled", undefined],
    ["domain.renew:failed", "renewal", "failed", undefined],
    ["domain.restore:started", "restore", "pending", undefined],
    ["domain.transfer", "transfer_in", "succeeded", "active"],
    ["domain.delete", "account", "info", "missing"],
    ["Domain.Renew", "renewal", "succeeded", "active"],
    ["certificate.issue:failed", "certificate", "failed", undefined],
    ["domain.delete:cancelled", "account", "cancelled", undefined],
    ["domain.renew:paused", "other", "info", undefined],
  ])("%s is %s, %s, whatever the domain object says", (name, category, outcome, status) => {
    expect(read(name)).toMatchObject({ category, outcome, facts: { status } });
  });

  test.each([
    ["expiration", "expired", "expiry", "expired", "critical"],
    ["transfer_out", "hosted", "transfer_out", "transferred_out", "critical"],
    ["registration_removed", "hosted", "deletion", "deleted", "critical"],
    ["restoration", "registered", "restore", "active", "info"],
    ["a new reason", "expired", "expiry", "expired", "critical"],
    ["a new reason", "hosted", "account", "missing", "critical"],
  ])("a state change for %s to %s is %s", (reason, to, category, status, severity) => {
    expect(read("domain.state_change", { domain, state_change: { to, reason } })).toMatchObject({
      category,
      severity,
      facts: { status },
    });
  });

  test("the name outranks a stale snapshot", () => {
    expect(read("domain.auto_renewal_disable").facts.autoRenew).toBe(false);
    expect(read("domain.transfer_lock_disable").facts.transferLock).toBe(false);
  });

  test("a hosted domain has no status, expiry or auto-renewal", () => {
    const hosted = { ...domain, state: "hosted", auto_renew: false, expires_at: null };
    expect(read("domain.create", { domain: hosted }).facts).toEqual({ mention: "hosting" });
  });

  test.each([
    ["domain.delete", "dns", "hosting"],
    ["whois_privacy.enable", "settings", "hosting"],
    ["domain.transfer:started", "transfer_in", undefined],
    ["domain.register:cancelled", "registration", undefined],
  ])("%s of a hosted domain is %s, with the mention %s", (name, category, mention) => {
    const event = read(name, { domain: { name: "shop.example", state: "hosted" } });
    expect([event.category, event.facts.mention]).toEqual([category, mention]);
  });

  test("a renewal whose object still says expired gives no expiry, and says how old the object is", () => {
    const stale = { ...domain, state: "expired", updated_at: "2027-01-02T03:04:05Z" };
    expect(read("domain.renew", { domain: stale }).facts).toEqual({
      status: "active",
      autoRenew: true,
      recordUpdatedAt: "2027-01-02T03:04:05.000Z",
    });
  });

  test("the catalogue has the 92 published names and five failed forms", () => {
    expect(dnsimple.catalogue).toHaveLength(97);
  });
});

describe("the domain", () => {
  test.each([
    ["zone.create", { zone: { id: 9, name: "shop.example" } }, ["shop.example"], undefined],
    ["zone_record.create", { zone_record: { name: "a.b", zone_id: "shop.example" } }, ["shop.example"], undefined],
    ["secondary_dns.update", { configuration: { zone_id: "shop.example" } }, ["shop.example"], undefined],
    [
      "email_forward.update",
      { email_forward: { domain_id: 7, alias_email: ".*@shop.example", destination_email: "a@else.example" } },
      ["shop.example"],
      "7",
    ],
    [
      "certificate.issue",
      { certificate: { domain_id: 7, name: "a.b", common_name: "a.b.shop.example" } },
      ["shop.example"],
      "7",
    ],
    [
      "certificate.issue",
      { certificate: { domain_id: 7, name: "*", common_name: "*.shop.example" } },
      ["shop.example"],
      "7",
    ],
    [
      "certificate.issue",
      { certificate: { domain_id: 7, name: "", common_name: "shop.example" } },
      ["shop.example"],
      "7",
    ],
    ["certificate.issue", { certificate: { domain_id: 7, common_name: "www.shop.example" } }, [], "7"],
    ["push.initiate", { push: { id: 3, domain_id: 7 } }, [], "7"],
    ["name_server.register", { name_server: { name: "ns1.shop.example" } }, [], undefined],
  ])("of %s in %j", (name, data, domains, domainRef) => {
    expect(read(name, data)).toMatchObject({ domains, domainRef });
  });

  test("only its own expiry and delegation count as facts", () => {
    expect(read("certificate.issue", { certificate: { expires_at: "2027-01-01T00:00:00Z" } }).facts).toEqual({
      mention: "hosting",
    });
    expect(read("whois_privacy.renew", { domain, whois_privacy: { expires_on: "2029-01-01" } }).facts.expiresOn).toBe(
      "2028-03-01",
    );
    expect(read("secondary_dns.create", { configuration: { name_servers: ["ns.else.example"] } }).facts).toEqual({
      mention: "hosting",
    });
    expect(read("domain.delegation_change", { domain, name_servers: ["NS1.Host.example."] }).facts.nameservers).toEqual(
      ["ns1.host.example"],
    );
  });

  test("its timestamps are not the event's time", () => {
    expect(
      read("domain.renew", { domain: { ...domain, updated_at: "2020-01-01T00:00:00Z" } }).occurredAt,
    ).toBeUndefined();
  });
});

test("one request identifier under two names is two events", () => {
  expect(read("domain.renew").dedupeKey).not.toBe(read("domain.renew:started").dedupeKey);
});

test.each([
  ["webhook.create", { webhook: { url: "https://me:s3cret@herald.example/api/hooks/s3cret?k=s3cret" } }],
  ["webhook.delete", { webhook: { url: "s3cret" } }],
  ["account.user_invite", { account_invitation: { token: "s3cret" } }],
])("%s keeps its secret out of the event, and the original intact", (name, data) => {
  expect(JSON.stringify(read(name, data))).not.toContain("s3cret");
  expect(JSON.stringify(data)).toContain("s3cret");
});

test.each([
  ["the connected account", envelope("domain.renew"), { accountId: 42 }, true],
  ["another account", envelope("domain.renew"), { accountId: "43" }, false],
  ["another account inside a list", [{ account: { id: 43 } }, envelope("domain.renew")], { accountId: "43" }, false],
  ["any account while none is set", envelope("domain.renew"), {}, true],
  ["no account", { name: "domain.renew" }, { accountId: "43" }, true],
])("verifying an event from %s", (_, payload, settings, ok) => {
  const request = { body: Buffer.from(JSON.stringify(payload)), headers: {}, receivedAt: new Date() };
  expect(dnsimple.webhook!.verify(request, dnsimple.config.parse(settings)).ok).toBe(ok);
});

test.each(["domain.create", "domain.delegation_change", "zone.create", "brand.new_event"])(
  "%s only mentions a reverse zone",
  (name) =>
    expect(read(name, { domain: { id: 7, name: "2.0.192.in-addr.arpa" } }).facts).toEqual({ mention: "hosting" }),
);
