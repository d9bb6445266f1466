import { expect, test } from "vitest";
import { providers } from "@/lib/providers/registry";
import type { TimelineStatement } from "@/lib/providers/types";
import type { ProviderId } from "@/lib/shared/model/providers";

/** A timeline entry as release 0.1.0 stored it. `meaning` is its category, outcome and severity. */
function stored(type: string, meaning: string, summary: string, facts: object = {}) {
  const [category, outcome, severity] = meaning.split(" ");
  return { type, category, outcome, severity, summary, facts } as TimelineStatement;
}

const ORDER = "ORDER.STATUS_CHANGE";
const DELETED = "shop.example was deleted from the account";
const hosting = { facts: { mention: "hosting" } };

test.each<[ProviderId, TimelineStatement, object]>([
  [
    "opensrs",
    stored(ORDER, "renewal cancelled warning", "Renewal order for shop.example was cancelled"),
    { severity: "info", facts: { mention: "draft" } },
  ],
  [
    "opensrs",
    stored(ORDER, "registration pending info", "Registration order for shop.example is pending"),
    { facts: { mention: "draft" } },
  ],
  ["opensrs", stored(ORDER, "renewal failed critical", "Renewal order for shop.example was declined"), {}],
  ["opensrs", stored(ORDER, "renewal pending info", "Renewal order for shop.example is under way"), {}],
  [
    "dnsimple",
    stored("domain.delete", "deletion succeeded critical", DELETED, { status: "deleted" }),
    {
      ...hosting,
      category: "dns",
      severity: "warning",
      summary: "shop.example was removed from DNSimple, which only hosted its DNS",
    },
  ],
  [
    "dnsimple",
    stored("domain.delete", "deletion succeeded critical", DELETED, { status: "deleted", expiresOn: "2027-03-01" }),
    {
      category: "account",
      outcome: "info",
      summary: "shop.example was removed from the DNSimple account, but its registration has not ended",
      facts: { status: "missing", expiresOn: "2027-03-01" },
    },
  ],
  ["dnsimple", stored("domain.create", "settings succeeded info", "shop.example was added to the account"), hosting],
  ["dnsimple", stored("zone_record.create", "dns succeeded info", "A DNS record was added to shop.example"), hosting],
  ["dnsimple", stored("herald.sync_found", "other info info", "shop.example was found on the list"), hosting],
  ["dnsimple", stored("herald.sync_found", "other info info", "shop.example was found", { status: "active" }), {}],
  ["dnsimple", stored("domain.register:cancelled", "registration cancelled info", "It was cancelled"), {}],
  [
    "opusdns",
    stored("VERIFICATION.FAILURE", "verification failed critical", "It failed", {
      verification: { state: "failed", caseId: "domain_verification_01" },
    }),
    { facts: { verification: { state: "failed", caseId: "REGISTRY" } } },
  ],
  [
    "openprovider",
    stored("herald.sync_found", "other info critical", "shop.example was found, as expired", {
      status: "expired",
      expiresOn: "2026-11-01",
      renewBy: "2027-07-01",
    }),
    { severity: "info", summary: "shop.example was found", facts: { status: "active", renewBy: "2027-07-01" } },
  ],
  ["coldmail", stored("mailbox.created", "mailbox succeeded info", "A mailbox on shop.example is ready"), hosting],
])("what %s stored as %j is corrected by %j", (id, statement, changes) => {
  const corrected = providers[id].correctStatement!(statement);
  expect(corrected).toEqual({ ...statement, ...changes });
  expect(providers[id].correctStatement!(corrected)).toEqual(corrected);
});
