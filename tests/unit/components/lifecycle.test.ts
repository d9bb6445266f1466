import { expect, it } from "vitest";
import { lifecycleMarks } from "@/components/domains/lifecycle";

const NONE = { registeredOn: null, renewBy: null, expiresOn: null, redemptionEndsOn: null };

it.each([
  [{ renewBy: "2027-03-01", expiresOn: "2027-03-01" }, ["Today: accent", "Expiry: danger"]],
  [{ renewBy: "2027-02-27", expiresOn: "2027-03-01" }, ["Today: accent", "Renew by: warning", "Expiry: danger"]],
  [{ registeredOn: "2026-02-01", expiresOn: "2027-02-01" }, ["Registered: accent", "Today, Expiry: danger"]],
  [{ redemptionEndsOn: "2027-02-20" }, ["Today: danger", "Restore by: danger"]],
])("draws one mark for each day of %j", (dates, expected) => {
  const marks = lifecycleMarks({ ...NONE, ...dates }, "2027-02-01");
  expect(marks.map(({ labels, tone }) => `${labels.join(", ")}: ${tone}`)).toEqual(expected);
});
