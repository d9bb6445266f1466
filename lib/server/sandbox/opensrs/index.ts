import { createHash, createHmac } from "node:crypto";
import { Faults } from "../faults";
import { applyHappening } from "../portfolio";
import { bytesOf, postWebhook, serve, type SandboxRequest } from "../server";
import type { StandIn, StandInOptions } from "../types";
import { Wallet } from "../wallet";
import { answer, type Account, type OpensrsFault, type Queued } from "./commands";
import { payloadFor, payloadsOf, TYPES } from "./events";
import { mailFor } from "./mail";
import { fieldsOf, parseEnvelope, RawXml } from "./wire";

export type { OpensrsFault };

export interface OpensrsStandIn extends StandIn<OpensrsFault> {
  wallet: Wallet;
  requests: SandboxRequest[];
  mailFor: typeof mailFor;
  /** Posts the payload as a signed webhook, in place of queueing it, and gives the status of the answer. */
  post(payload: unknown): Promise<number>;
}

const WEBHOOK_SECRET = "00000000-0000-4000-8000-00000000cafe";

function queued(event: unknown): Queued {
  const { event_id } = fieldsOf(event);
  return { id: typeof event_id === "string" || typeof event_id === "number" ? String(event_id) : undefined, event };
}

/** A recorded poll reply gives its events, and JSON its one event. Other text becomes an item's content as it is. */
function queuedFromText(text: string): Queued[] {
  const { events } = fieldsOf(parseEnvelope(text)?.attributes);
  if (Array.isArray(events)) return events.map(queued);
  try {
    return [queued(JSON.parse(text))];
  } catch {
    return [{ id: /key="event_id">([^<]+)/.exec(text)?.[1], event: new RawXml(text) }];
  }
}

export async function startOpensrs({ port }: StandInOptions = {}): Promise<OpensrsStandIn> {
  const account: Account = {
    username: "sandbox_reseller",
    apiKey: "sandbox-opensrs-key",
    queue: [],
    portfolio: new Map(),
    wallet: new Wallet(),
    faults: new Faults(),
  };
  const { username, apiKey, queue, portfolio, faults } = account;
  const server = await serve((request) => answer(account, request), { port, faults });
  let webhookUrl: string | undefined;

  return {
    provider: "opensrs",
    config: { username, apiKey, baseUrl: server.url, webhookSecret: WEBHOOK_SECRET },
    types: TYPES,
    portfolio,
    wallet: account.wallet,
    faults,
    requests: server.requests,
    payloadFor,
    mailFor,
    setWebhookUrl(url) {
      webhookUrl = url;
    },
    async emit(payload) {
      const isText = typeof payload === "string" || Buffer.isBuffer(payload);
      queue.push(...(isText ? queuedFromText(payload.toString()) : [queued(payload)]));
      return "queued";
    },
    post(payload) {
      const body = bytesOf(payload);
      return postWebhook(webhookUrl, body, {
        "Content-Type": "application/json",
        "HMAC-Signature": createHmac("sha256", WEBHOOK_SECRET).update(body).digest("hex"),
        "Idempotency-Key": createHash("sha256").update(body).digest("hex"),
        "Event-ID": queued(payload).id ?? "0",
        "Created-At": new Date().toISOString(),
      });
    },
    async tell(happening, subject) {
      applyHappening(portfolio, happening, subject);
      const payloads = payloadsOf(happening, subject);
      queue.push(...payloads.map(queued));
      return payloads.length;
    },
    waiting: () => queue.flatMap(({ id }) => id ?? []),
    close: server.close,
  };
}
