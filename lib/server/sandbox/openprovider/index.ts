import { applyHappening, trackDeleted } from "../portfolio";
import { serve, type SandboxRequest } from "../server";
import type { DeletedDomain, StandIn, StandInOptions } from "../types";
import type { Wallet } from "../wallet";
import { Account, RESELLER, type OpenproviderFault, type WebhookSettings } from "./account";
import { answer } from "./api";
import { eventOf, EVENT_TYPES, TYPES } from "./events";

export interface OpenproviderStandIn extends StandIn<OpenproviderFault> {
  /** The account's one webhook. Change it as the control panel would. */
  webhook: WebhookSettings;
  /** Status codes in the domain list, by name. Default: `ACT`. */
  statuses: Map<string, string>;
  /** Listed as `DEL`, when the list is asked for that status. */
  deleted: Map<string, DeletedDomain>;
  /** The account's own auto-renew setting. */
  settings: { autoRenew: boolean };
  wallet: Wallet;
  requests: SandboxRequest[];
}

export async function startOpenprovider({ port }: StandInOptions = {}): Promise<OpenproviderStandIn> {
  const account = new Account();
  const { faults, portfolio, webhook, statuses } = account;
  const { url, requests, close } = await serve((request) => answer(account, request), { port, faults });

  return {
    provider: "openprovider",
    config: {
      webhookApiKey: webhook.apiKey,
      signatureSecret: webhook.signatureSecret,
      username: RESELLER.username,
      password: RESELLER.password,
      baseUrl: `${url}/v1beta`,
    },
    types: TYPES,
    portfolio,
    faults,
    webhook,
    statuses,
    deleted: account.deleted,
    settings: account.settings,
    wallet: account.wallet,
    requests,
    setWebhookUrl: (host) => void Object.assign(webhook, { host, enabled: true }),
    payloadFor: (type, subject) => eventOf(account, type, subject),
    emit: (payload) => account.deliver(payload),
    async tell(happening, subject) {
      trackDeleted(account, happening, subject);
      applyHappening(portfolio, happening, subject);
      const type = EVENT_TYPES[happening];
      if (type) await account.deliver(eventOf(account, type, subject));
      return type ? 1 : 0;
    },
    waiting: () => [],
    close,
  };
}
