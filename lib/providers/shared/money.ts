import { fromCents, toCents } from "@/lib/shared/text/money";
import type { Money } from "../types";
import { textOf } from "./payload";

function amountOf(value: unknown): number | undefined {
  const text = textOf(value) ?? "";
  return /^[+-]?\d{1,12}(\.\d*)?$/.test(text) ? Number(text) : undefined;
}

/** Reads a number or a decimal string, less any part that is `reserved`. Undefined without an amount and a currency. */
export function moneyOf(value: unknown, currency: unknown, reserved?: unknown): Money | undefined {
  const [amount, code] = [amountOf(value), textOf(currency)?.toUpperCase() ?? ""];
  if (amount === undefined || !/^[A-Z]{3}$/.test(code)) return undefined;
  return { amount: fromCents(toCents(amount) - toCents(amountOf(reserved) ?? 0)), currency: code };
}
