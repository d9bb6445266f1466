import { describe, expect, test } from "vitest";
import { providers } from "@/lib/providers/registry";

const now = new Date("2027-03-10T12:00:00Z");

describe("an OpusDNS row", () => {
  const tags = (...types: string[]) => ({ status_tags: types.map((tag_type) => ({ tag_type })) });
  const read = (row: object) => providers.opusdns.readListRow!({ name: "shop.example", ...row }, { now })!.facts;
  const deadlines = [{ type: "dedelegation", date: "2027-03-12T09:00:00Z" }];
  const open = { state: "pending", deadlines: [{ kind: "dedelegation", at: "2027-03-12T09:00:00.000Z" }] };

  test("that mirrors another registrar states nothing else", () => {
    const row = { ...tags("EXTERNAL"), expires_on: "2020-01-01T00:00:00Z", registry_statuses: ["serverHold"] };
    expect(read(row)).toEqual({ mention: "mirror" });
  });

  test.each([
    [{ registry_statuses: ["pendingTransfer"] }, { status: "pending", transferPending: true }],
    [{ registry_statuses: ["pendingTransfer"], ...tags("INBOUND_TRANSFER_PENDING") }, { status: "pending" }],
    [{ registry_statuses: ["pendingTransfer"], ...tags("OUTBOUND_TRANSFER_PENDING") }, { status: "transferring_out" }],
    [
      { registry_statuses: ["pendingDelete", "redemptionPeriod"], deleted_on: "2027-04-01T08:00:00Z" },
      { status: "deleted", redemptionEndsOn: "2027-04-01" },
    ],
    [{ registry_statuses: ["pendingDelete"], deleted_on: "2027-03-13T08:00:00Z" }, { status: "deleted" }],
    [{ registry_statuses: ["deleted"] }, { status: "deleted" }],
    [{ canceled_on: "2027-03-09T00:00:00Z" }, { status: "deleted" }],
    [{ canceled_on: null, deleted_on: null, read_only: true }, { status: "active" }],
  ])("with %j states %j", (row, facts) => {
    expect(read(row)).toEqual({ ...facts, verification: { state: "not_needed" } });
  });

  test.each([
    ["2027-03-10", "expire", "active"],
    ["2027-03-09", "expire", "expired"],
    ["2027-03-08", "renew", "active"],
    ["2027-03-07", "renew", "expired"],
  ])("that expires on %s and is set to %s is %s", (day, renewal_mode, status) => {
    expect(read({ expires_on: `${day}T00:00:00Z`, renewal_mode }).status).toBe(status);
  });

  test.each([
    [{ verification_required: { claims: ["email"], deadlines } }, open],
    [{ active_verifications: [{ source: "ICANN", deadlines }] }, open],
    [tags("VERIFICATION_REQUIRED"), { state: "pending" }],
    [{ verification_required: null, active_verifications: [] }, { state: "not_needed" }],
  ])("with %j has the verification %j", (row, verification) => {
    expect(read(row).verification).toEqual(verification);
  });
});

describe("an Openprovider row", () => {
  const read = (row: object, autoRenewByDefault?: boolean) =>
    providers.openprovider.readListRow!(
      { id: 7, domain: { name: "shop", extension: "co.uk" }, status: "ACT", ...row },
      { now, autoRenewByDefault },
    )?.facts;
  const soft = { soft_quarantine_expiry_date: "2027-03-15 00:00:00" };
  const restorable = (redemptionEndsOn: string) => ({ status: "deleted", redemptionEndsOn });

  test.each([
    [{ status: "DEL", ...soft }, restorable("2027-03-15")],
    [{ status: "DEL", ...soft, hard_quarantine_expiry_date: "2027-04-14 0:00:00" }, restorable("2027-04-14")],
    [{ status: "DEL", restorable_until: "2027-03-10 00:00:00" }, restorable("2027-03-10")],
    [{ status: "RRQ", is_deleted: true, ...soft }, restorable("2027-03-15")],
    [{ status: "RRQ", is_deleted: true }, { status: "pending" }],
    [{ status: "DEL", restorable_until: "2027-03-09 00:00:00" }, undefined],
    [{ status: "DEL", hard_quarantine_expiry_date: "0000-00-00 00:00:00" }, undefined],
    [{ status: "ACT", ...soft }, { status: "active" }],
    [{ is_client_hold_enabled: "yes" }, { status: "suspended" }],
    [{ is_client_hold_enabled: "no" }, { status: "active" }],
    [
      { expiration_date: "2027-02-10 00:00:00", renewal_date: "2027-09-26 00:00:00" },
      { status: "active", renewBy: "2027-09-26" },
    ],
    [
      { expiration_date: "2027-02-10", registry_expiration_date: "2027-10-01", renewal_date: "2027-09-26" },
      { status: "active", expiresOn: "2027-10-01", renewBy: "2027-09-26" },
    ],
    [
      { expiration_date: "2027-09-25 22:00:00", renewal_date: "2027-09-26 00:00:00" },
      { status: "active", expiresOn: "2027-09-25", renewBy: "2027-09-26" },
    ],
  ])("with %j states %j", (row, facts) => {
    expect(read(row)).toEqual(facts);
  });

  test.each([
    ["default", false, false],
    ["default", true, true],
    ["default", undefined, undefined],
    ["on", false, true],
    ["off", true, false],
  ])("with auto-renew %s, in an account set to %s, has %s", (autorenew, account, expected) => {
    expect(read({ autorenew }, account)!.autoRenew).toBe(expected);
  });
});

test("a DNSimple row that is only hosted states nothing else", () => {
  const row = { id: 7, name: "shop.example", state: "hosted", auto_renew: false, expires_at: "2027-01-01T00:00:00Z" };
  expect(providers.dnsimple.readListRow!(row, { now })).toEqual({
    name: "shop.example",
    ref: "7",
    facts: { mention: "hosting" },
  });
});

test.each([null, "text", [], {}, { name: 5, domain: null }])("%j is no row at any provider", (row) => {
  for (const provider of Object.values(providers)) expect(provider.readListRow?.(row, { now })).toBeUndefined();
});
