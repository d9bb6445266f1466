import { serve, type SandboxRequest } from "../server";
import type { DeletedDomain, HeldDomain, StandIn, StandInOptions } from "../types";
import type { Wallet } from "../wallet";
import { Account, CREDENTIALS, type OpusdnsFault } from "./account";
import { answer } from "./api";
import { updateList } from "./domains";
import { eventOf, eventForHappening, TYPES } from "./events";

export interface OpusdnsStandIn extends StandIn<OpusdnsFault> {
  /** The `config` of a connection that signs in with OAuth. */
  oauthConfig: Record<string, string>;
  /** Names by domain id. An id resolves only while its name is in the portfolio. */
  domainIds: Map<string, string>;
  /** Listed with the tag `EXTERNAL`, even beside a real row of the same name. */
  mirrors: Map<string, HeldDomain>;
  /** Listed while they can be restored. */
  deleted: Map<string, DeletedDomain>;
  wallet: Wallet;
  requests: SandboxRequest[];
  /** Acknowledges events as another program would: these, or all that wait. */
  acknowledgeElsewhere(ids?: string[]): void;
}

export async function startOpusdns({ port }: StandInOptions = {}): Promise<OpusdnsStandIn> {
  const account = new Account();
  const { faults, portfolio, domainIds } = account;
  const { url, requests, close } = await serve((request) => answer(account, request), { port, faults });
  const { apiKey, clientId, clientSecret } = CREDENTIALS;
  const waiting = (): string[] => account.list(false).map(({ id }) => id);

  return {
    provider: "opusdns",
    config: { apiKey, baseUrl: url },
    oauthConfig: { clientId, clientSecret, baseUrl: url },
    types: TYPES,
    portfolio,
    domainIds,
    mirrors: account.mirrors,
    deleted: account.deleted,
    faults,
    wallet: account.wallet,
    requests,
    setWebhookUrl() {
      // OpusDNS sends no webhooks.
    },
    payloadFor: (type, subject) => eventOf(account, type, subject),
    async emit(payload) {
      account.add(payload);
      return "queued";
    },
    async tell(happening, subject) {
      updateList(account, happening, subject);
      const event = eventForHappening(account, happening, subject);
      if (event) account.add(event);
      return event ? 1 : 0;
    },
    waiting,
    acknowledgeElsewhere: (ids = waiting()) => ids.forEach((id) => account.acknowledge(id)),
    close,
  };
}
