import { ProviderError } from "../errors";
import { moneyOf } from "../shared/money";
import type { Billing } from "../types";
import { attributesOf, type SendCommand } from "./transport";

/** OpenSRS's replies name no currency. */
const CURRENCY = "USD";
const PERMISSION_DENIED = 435;

export function billingOf(send: SendCommand): Billing {
  return {
    async readFunds() {
      const answer = await send("DOMAIN", "GET_BALANCE");
      if (answer.kind === "failure" && answer.code === PERMISSION_DENIED) return { kind: "hidden" };
      const { balance, hold_balance: reserved } = attributesOf(answer);
      const money = moneyOf(balance, CURRENCY, reserved);
      if (!money) throw new ProviderError("unavailable", "OpenSRS answered with no balance.");
      return { kind: "prepaid", ...money };
    },
    async readRenewalPrice(domain) {
      const reply = attributesOf(await send("DOMAIN", "GET_PRICE", { domain, reg_type: "renewal", period: "1" }));
      const money = moneyOf(reply.price, CURRENCY);
      return money ? { ...money, premium: false } : null;
    },
  };
}
