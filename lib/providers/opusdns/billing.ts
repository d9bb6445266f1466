import { moneyOf } from "../shared/money";
import { objectOf, textOf, type JsonObject } from "../shared/payload";
import type { Billing, Funds } from "../types";
import type { OpusdnsApi } from "./api";

function fundsOf(organization: JsonObject): Funds {
  const { billing_model: model, credit_limit: credit } = objectOf(organization.billing_metadata);
  const terms = textOf(model)?.toLowerCase() ?? "";
  if (terms.startsWith("post") || (!terms.startsWith("pre") && Number(credit) > 0)) return { kind: "postpaid" };
  const money = moneyOf(organization.account_balance, organization.currency);
  // A sub-organization with nothing of its own usually spends its parent's balance.
  if (textOf(organization.parent_organization_id) && !money?.amount) return { kind: "shared" };
  return money ? { kind: "prepaid", ...money } : { kind: "hidden" };
}

export function billingOf(api: OpusdnsApi): Billing {
  /** Empty where the credential's role does not allow it. */
  async function getIfAllowed(path: string): Promise<JsonObject> {
    const reply = await api.call("GET", path);
    return reply.status === 403 ? {} : api.bodyOf(reply);
  }

  return {
    async readFunds() {
      const id = textOf((await getIfAllowed("/v1/auth/client_credentials/introspect")).organization_id);
      if (!id) return { kind: "hidden" };
      return fundsOf(await getIfAllowed(`/v1/organizations/${encodeURIComponent(id.toWellFormed())}`));
    },
    async readRenewalPrice(name) {
      const domain = await getIfAllowed(`/v1/domains/${encodeURIComponent(name)}?include=renewal_price`);
      const { price, currency, is_premium: premium } = objectOf(domain.renewal_price);
      const money = moneyOf(price, currency);
      return money ? { ...money, premium: premium === true } : null;
    },
  };
}
