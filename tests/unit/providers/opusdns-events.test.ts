import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { UnreadableError } from "@/lib/providers/errors";
import { opusdns } from "@/lib/providers/opusdns";

function event(type: string, data: object = {}, more: object = {}) {
  const [operation = null, subtype = null] = type ? type.split(".") : [];
  return {
    event_id: "event_01jbq7m2x4e8r9t0v1w2x3y4z5",
    object_id: "shop.example",
    object_type: "DOMAIN",
    type: operation,
    subtype,
    event_data: { version: "1.0", message: "Something happened", ...data },
    created_on: "2026-03-04T05:06:07Z",
    acknowledged_on: null,
    ...more,
  };
}
const normalised = (...args: Parameters<typeof event>) => opusdns.normalise(event(...args));
const update = (part: object) => normalised("MODIFICATION.SUCCESS", { details: { part } });

describe("meaning", () => {
  test.each([
    ["OUTBOUND_TRANSFER.NOTIFICATION", "transfer_out", "pending", "critical", "transferring_out"],
    ["OUTBOUND_TRANSFER.SUCCESS", "transfer_out", "succeeded", "critical", "transferred_out"],
    ["OUTBOUND_TRANSFER.FAILURE", "transfer_out", "failed", "info", "active"],
    ["OUTBOUND_TRANSFER.CANCELED", "transfer_out", "cancelled", "info", "active"],
    ["OUTBOUND_TRANSFER", "transfer_out", "info", "info", undefined],
    ["OUTBOUND_TRANSFER.PAUSED", "transfer_out", "info", "info", undefined],
    ["TRANSIT.SUCCESS", "transfer_out", "succeeded", "critical", "transferred_out"],
    ["WITHDRAW.SUCCESS", "transfer_out", "succeeded", "critical", "transferred_out"],
    ["DELETION.SUCCESS", "deletion", "succeeded", "critical", "deleted"],
    ["VERIFICATION.OVERDUE", "verification", "pending", "critical", undefined],
    ["TELEPORT.SUCCESS", "other", "info", "info", undefined],
  ])("%s is %s, %s, %s", (type, category, outcome, severity, status) => {
    const read = normalised(type);
    expect(read).toMatchObject({ type, category, outcome, severity, domains: ["shop.example"] });
    expect(read.facts.status).toBe(status);
  });

  test("a failure gives the provider's reason and code", () => {
    const read = normalised("RENEWAL.FAILURE", { error: { code: "2104", detail: "Insufficient balance." } });
    expect(read.summary).toBe("Renewal of shop.example failed: Insufficient balance");
    expect(read.details).toContainEqual({ label: "Error code", value: "2104" });
  });

  test("an event with no type, subtype or object is a registry message", () => {
    expect(normalised("", { error: null, details: null }, { object_id: null, object_type: "RAW" })).toMatchObject({
      type: "RAW",
      summary: "Registry message: Something happened",
      domains: [],
    });
  });

  test.each([
    ["HOST", "ns1.shop.co.uk", ["shop.co.uk"], "Deletion of host ns1.shop.co.uk was completed"],
    ["HOST", "ns1.shop.uk.net", ["shop.uk.net"], "Deletion of host ns1.shop.uk.net was completed"],
    ["CONTACT", "contact_01jbq7m2x4e8r9t0v1w2x3y4z5", [], "Deletion of a contact was completed"],
  ])("deleting a %s deletes no domain", (object_type, object_id, domains, summary) => {
    const read = normalised("DELETION.SUCCESS", {}, { object_type, object_id });
    expect(read).toMatchObject({ domains, summary, severity: "info", domainRef: undefined });
    expect(read.facts).toEqual({});
  });
});

describe("facts", () => {
  test.each([
    ["RENEWAL.SUCCESS", "2028-03-01T00:00:00+13:00", "2028-03-01"],
    ["RENEWAL.SUCCESS", "2027-02-30T00:00:00Z", undefined],
    ["RENEWAL.SUCCESS", null, undefined],
    ["RENEWAL.FAILURE", "2028-03-01T00:00:00Z", undefined],
  ])("%s with %s gives the expiry %s", (type, expires_on, expected) => {
    expect(normalised(type, { details: { expires_on } }).facts.expiresOn).toBe(expected);
  });

  test("a verification keeps its case and its deadlines in UTC", () => {
    const verification_deadlines = [{ type: "dedelegation", date: "2026-04-01T12:00:00+02:00" }, { date: "soon" }];
    const details = { domain_id: "domain_1", verification_id: "case_1", source: "ICANN", verification_deadlines };
    const read = normalised("VERIFICATION.NOTIFICATION", { details });
    expect(read.facts.verification).toEqual({
      state: "pending",
      caseId: "ICANN",
      deadlines: [{ kind: "dedelegation", at: "2026-04-01T10:00:00.000Z" }],
    });
    expect(read.domainRef).toBe("domain_1");
    expect(read.details).toContainEqual({ label: "Removal from DNS due", value: "1 Apr 2026, 10:00 UTC" });
  });

  test.each([
    ["verified", { nameservers: [{ hostname: "NS1.Host.example." }] }, { nameservers: ["ns1.host.example"] }],
    ["accepted", ["ns1.host.example"], { nameservers: ["ns1.host.example"] }],
    ["verified", [], {}],
    ["unconfirmed", ["ns1.host.example"], {}],
    ["failed", ["ns1.host.example"], {}],
  ])("a %s change of name servers to %j", (status, after, facts) => {
    const read = update({ fields: ["nameservers"], status, after });
    expect(read.category).toBe("nameservers");
    expect(read.facts).toEqual(facts);
  });

  test("a changed auth code is hidden everywhere", () => {
    const read = update({ fields: ["auth_code"], status: "verified", before: "old-c0de", after: "new-c0de" });
    expect(JSON.stringify(read)).not.toContain("c0de");
  });

  test("an id is kept to be looked up, and the name found for it is used", () => {
    const byId = event("REGISTRATION.SUCCESS", {}, { object_id: "dom_7" });
    expect(opusdns.normalise(byId)).toMatchObject({ domains: [], domainRef: "dom_7" });
    expect(opusdns.normalise(byId, "BÜCHER.example")).toMatchObject({
      domains: ["xn--bcher-kva.example"],
      summary: "bücher.example was registered",
    });
  });
});

describe("the legacy shape", () => {
  const legacy = (type: string, event_data: object, more = {}) => normalised(type, {}, { event_data, ...more });

  test("gives the expiry, the error and the name", () => {
    const renewal = legacy("RENEWAL.SUCCESS", { details: { registration_expiration_date: "2027-05-06" } });
    expect(renewal.facts.expiresOn).toBe("2027-05-06");
    const messages = [
      { status: "info", message: "Sent" },
      { status: "error", message: "No", detail: "Name is taken" },
    ];
    expect(legacy("REGISTRATION.FAILURE", { version: "1", messages }).summary).toMatch(/failed: Name is taken$/);
    const named = legacy("VERIFICATION.SUCCESS", { details: { domain_name: "old.example" } }, { object_id: "dom_7" });
    expect(named.domains).toEqual(["old.example"]);
  });

  test("routes an empty payload by its type, and reads a time with no zone as UTC", () => {
    expect(legacy("DELETION.SUCCESS", {}, { created_on: "2026-01-02T03:04:05.678901" })).toMatchObject({
      category: "deletion",
      occurredAt: new Date("2026-01-02T03:04:05.678Z"),
    });
  });
});

describe("reading", () => {
  test.each(["event_1", undefined])("acknowledging does not make a new event (id %s)", (event_id) => {
    const key = (more: object) => normalised("RENEWAL.SUCCESS", {}, { event_id, ...more }).dedupeKey;
    expect(key({ acknowledged_on: "2026-03-05T00:00:00Z" })).toBe(key({}));
    expect(key({ event_id: "event_2" })).not.toBe(key({}));
  });

  test("a saved page of the list is split into its events", () => {
    const results = [event("RENEWAL.SUCCESS"), event("DELETION.SUCCESS")];
    expect(opusdns.read(Buffer.from(JSON.stringify({ results, pagination: {} })))).toEqual(results);
  });

  test.each([[null], ["text"], [{}], [{ event_id: "event_1", event_data: "x" }], [{ type: "not-found", status: 404 }]])(
    "%j is unreadable",
    (payload) => expect(() => opusdns.normalise(payload)).toThrow(UnreadableError),
  );

  test("an event is never dropped for what its details hold", () => {
    const keys = ["part", "fields", "after", "status", "registrants", "verification_deadlines", "expires_on", "source"];
    const odd = fc.dictionary(fc.constantFrom(...keys), fc.jsonValue({ maxDepth: 3 }));
    const types = fc.constantFrom(...opusdns.catalogue.map(({ type }) => type));
    fc.assert(
      fc.property(types, odd, fc.jsonValue({ maxDepth: 2 }), (type, details, error) => {
        expect(normalised(type, { details, error, messages: error }).type).toBe(type);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

test.each([
  [{}, "apiKey"],
  [{ apiKey: "opk_a b" }, "apiKey"],
  [{ clientId: "organization_1" }, "clientSecret"],
  [{ apiKey: " ", clientSecret: "s" }, "clientId"],
])("the settings %j are refused at %s", (config, field) => {
  expect(opusdns.config.safeParse(config).error?.issues.map(({ path }) => path)).toEqual([[field]]);
});
