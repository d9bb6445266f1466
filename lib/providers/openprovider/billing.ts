import { moneyOf } from "../shared/money";
import { objectOf } from "../shared/payload";
import type { Billing } from "../types";
import { toBoolean } from "./list-row";
import type { RestApi } from "./rest";

export function billingOf(api: RestApi): Billing {
  return {
    async readFunds() {
      const { balance, reserved_balance: reserved, settings } = await api.readReseller();
      const money = moneyOf(balance, objectOf(settings).currency, reserved);
      return money ? { kind: "prepaid", ...money } : { kind: "hidden" };
    },
    async readRenewalPrice(fullName) {
      const [name = "", ...extension] = fullName.split(".");
      const query = { "domain.name": name, "domain.extension": extension.join("."), operation: "renew", period: "1" };
      const reply = await api.get(`/domains/prices?${new URLSearchParams(query)}`);
      const { price, currency } = objectOf(objectOf(reply.price).reseller);
      const money = moneyOf(price, currency);
      return money ? { ...money, premium: toBoolean(reply.is_premium) === true } : null;
    },
  };
}
