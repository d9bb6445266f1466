import { setTimeout as sleep } from "node:timers/promises";
import { PROVIDER_IDS, type ProviderId } from "@/lib/shared/model/providers";
import { providers } from "@/lib/providers/registry";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { dayFromNow } from "@/lib/server/sandbox/story";
import type { StandIn } from "@/lib/server/sandbox/types";
import type { Client } from "../support/client";
import { startRelay, type Relay } from "./relay";
import { afterRun, until } from "./waiting";

export const POLL_SECONDS = 1;
const STEADY_MS = 400;
const RESEND_MS = 1000;
/** Every so many webhooks are sent once more after their 200, as providers do. */
const REPEAT_EVERY = 7;
/** Every so many domains expire soon enough for a reminder. */
const DUE_EVERY = 60;

/** None is critical, as that would skip the digest. */
const TYPES: Record<ProviderId, string> = {
  opensrs: "DOMAIN.RENEWED",
  opusdns: "RENEWAL.SUCCESS",
  openprovider: "outgoingTransferCanceled",
  dnsimple: "domain.renew",
  coldmail: "domain.renewal.success",
};

interface Account {
  standIn: StandIn;
  /** For a provider with a queue. The others send webhooks to `hookPath`. */
  relay?: Relay;
  hookPath?: string;
  count: number;
}

export interface Numbered {
  provider: ProviderId;
  /** It carries the number, and no other event has it. */
  domain: string;
  madeAt: number;
}

export type Traffic = Awaited<ReturnType<typeof connectProviders>>;

async function connect(api: Client, provider: ProviderId): Promise<Account> {
  const standIn: StandIn = await startStandIn[provider]();
  afterRun(standIn.close);
  const polled = providers[provider].capabilities.includes("queue");
  const relay = polled ? await startRelay(standIn.config.baseUrl!) : undefined;
  const config = { ...standIn.config, ...(relay && { baseUrl: relay.url }) };
  const { id, webhookUrl } = await api.post("/connections", {
    provider,
    name: provider,
    config,
    pollSeconds: POLL_SECONDS,
  });
  // Synced now and so not again for a day, as the numbered domains are on no list.
  if (providers[provider].capabilities.includes("domainList")) {
    await api.post(`/connections/${id}/sync`);
    await until(`${provider} to be synced`, async () => (await api.get(`/connections/${id}/sync`)).last);
  }
  return { standIn, relay, hookPath: polled ? undefined : new URL(webhookUrl).pathname, count: 0 };
}

/** Connects all five stand-ins, and has them report numbered events to the web processes in turn. */
export async function connectProviders(api: Client, webUrls: string[]) {
  const accounts = {} as Record<ProviderId, Account>;
  for (const provider of PROVIDER_IDS) accounts[provider] = await connect(api, provider);
  const made: Numbered[] = [];
  const webhooks = { unanswered: 0, accepted: 0, resent: 0, repeated: 0 };
  let turn = 0;
  let over = false;

  function emit({ standIn, hookPath }: Account, payload: unknown) {
    // Entering the URL afresh also lifts the suppression that DNSimple imposes after repeated failures.
    if (hookPath) standIn.setWebhookUrl(webUrls[turn++ % webUrls.length] + hookPath);
    return standIn.emit(payload);
  }

  /** A webhook is sent until it gets 200, and one that was stored without its answer thus arrives twice. */
  async function report(account: Account, payload: unknown) {
    if (!account.hookPath) return void (await emit(account, payload));
    webhooks.unanswered++;
    while (!over && (await emit(account, payload)) !== 200) {
      webhooks.resent++;
      await sleep(RESEND_MS);
    }
    if (++webhooks.accepted % REPEAT_EVERY === 0 && (await emit(account, payload)) === 200) webhooks.repeated++;
    webhooks.unanswered--;
  }

  function send(provider: ProviderId, { label = "event" } = {}) {
    const account = accounts[provider];
    const expiresOn = dayFromNow(account.count % DUE_EVERY === 1 ? 12 : 365);
    const domain = `${label}-${provider}-${String(account.count++).padStart(5, "0")}.example`;
    made.push({ provider, domain, madeAt: Date.now() });
    void report(account, account.standIn.payloadFor(TYPES[provider], { domain, expiresOn }));
    return domain;
  }

  function surge(each: number) {
    for (let n = 0; n < each; n++) for (const provider of PROVIDER_IDS) send(provider);
  }

  let steady: NodeJS.Timeout | undefined;
  afterRun(() => {
    over = true;
    clearInterval(steady);
  });

  return {
    made,
    webhooks,
    send,
    surge,
    polled: Object.values(accounts).flatMap(({ standIn, relay }) =>
      relay ? { provider: standIn.provider, relay } : [],
    ),
    start: () => void (steady = setInterval(() => surge(1), STEADY_MS)),
    stop: () => clearInterval(steady),
    /** Events that have had neither a 200 nor a provider ACK. */
    outstanding: () => webhooks.unanswered + Object.values(accounts).flatMap(({ standIn }) => standIn.waiting()).length,
  };
}
