import { expect, test } from "vitest";
import { moneyOf } from "@/lib/providers/shared/money";

test.each([
  ["9000.01", undefined, 9000.01],
  [" 0.30 ", 0.1, 0.2],
  [12, "12.00", 0],
  ["-40.5", null, -40.5],
])("%j less %j is %d", (value, reserved, amount) => {
  expect(moneyOf(value, "eur", reserved)).toEqual({ amount, currency: "EUR" });
});

test.each([null, "", "n/a", "1,250.00", "1e400", true, {}])(
  "%j is no amount, and so never an empty balance",
  (value) => {
    expect(moneyOf(value, "EUR")).toBeUndefined();
  },
);

test.each([undefined, "", "€", "EURO"])("%j is no currency", (currency) => {
  expect(moneyOf("5", currency)).toBeUndefined();
});
