import { plural } from "@/lib/shared/text/strings";
import type { CheckResult, ProviderClient } from "../types";
import { billingOf } from "./billing";
import type { OpenproviderConfig } from "./config";
import { listDomains, lookUpDomain, readDomain } from "./domains";
import { registration } from "./registration";
import { RestApi } from "./rest";

async function check(api: RestApi): Promise<CheckResult<OpenproviderConfig>> {
  const { total } = await api.get("/domains?limit=1");
  const listed = typeof total === "number" ? `, with ${plural(total, "domain")}` : "";
  return { message: `Connected to reseller ${await api.resellerId()}${listed}.` };
}

export function connect(config: OpenproviderConfig): ProviderClient<OpenproviderConfig> | null {
  if (!config.username || !config.password) return null;
  const api = new RestApi(config);
  return {
    check: () => check(api),
    webhooks: registration(api),
    billing: billingOf(api),
    lookUpDomain: (ref) => lookUpDomain(api, ref),
    listDomains: () => listDomains(api),
    readDomain: (name) => readDomain(api, name),
  };
}
