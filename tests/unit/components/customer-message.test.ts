import { expect, it } from "vitest";
import { customerMessage } from "@/components/problems/customer-message";

const TODAY = "2027-03-01";
const problem = {
  kind: "deadline_near",
  domain: "xn--bcher-kva.example",
  customer: "Acme Ltd",
  dueAt: "2027-03-05T00:00:00.000Z",
  dueOn: "2027-03-05",
  dueIsEstimate: false,
} as const;

it("names the customer, the domain as they write it, and the deadline", () => {
  expect(customerMessage(problem, TODAY)).toMatch(
    /^Hello Acme Ltd,\n\n.*bücher\.example.*\n\n.*The deadline is 5 Mar 2027\.$/,
  );
  expect(customerMessage({ ...problem, customer: null }, TODAY)).toMatch(/^Hello,\n/);
});

it.each([{ dueIsEstimate: true }, { dueOn: "2027-02-28" }, { dueOn: null, dueAt: null }])(
  "gives no deadline for %j",
  (change) => {
    expect(customerMessage({ ...problem, ...change }, TODAY)).toMatch(/keep it\.$/);
  },
);

it("is not offered where it is the reseller who has to act", () => {
  expect(customerMessage({ ...problem, kind: "renewal_failed" }, TODAY)).toBeUndefined();
});

it.each(["registrar_changed", "registry_hold", "registry_deleted"] as const)("is offered for %s", (kind) => {
  expect(customerMessage({ ...problem, kind }, TODAY)).toContain("bücher.example");
});
