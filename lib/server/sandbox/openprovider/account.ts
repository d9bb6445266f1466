import { createHmac, randomInt } from "node:crypto";
import { Faults } from "../faults";
import { bytesOf, postWebhook } from "../server";
import type { DeletedDomain, HeldDomain } from "../types";
import { Wallet } from "../wallet";

export type OpenproviderFault =
  | "bad_credentials"
  | "blocked_ip"
  | "api_off"
  | "call_limit"
  /** Code 4005 under HTTP 200. */
  | "error_200"
  /** Refuses the token of this call from now on. */
  | "expired_token"
  /** The domain list gives two items a page, whatever was asked for. */
  | "small_pages"
  /** The domain list stops half way, with its total unchanged. */
  | "half_list"
  /** The reseller's details leave out the settings. */
  | "settings_hidden"
  | "wrong_key"
  | "wrong_signature"
  | "unsigned";

export const RESELLER = { id: 204_816, username: "sandbox-reseller", password: "sandbox <pass> & word" };

export interface WebhookSettings {
  enabled: boolean;
  host: string;
  apiKey: string;
  /** Empty: webhooks are not signed. */
  signatureSecret: string;
}

/** What one reseller holds. */
export class Account {
  readonly faults = new Faults<OpenproviderFault>();
  readonly portfolio = new Map<string, HeldDomain>();
  readonly statuses = new Map<string, string>();
  readonly deleted = new Map<string, DeletedDomain>();
  readonly settings = { autoRenew: true };
  readonly wallet = new Wallet();
  readonly tokens = new Set<string>();
  readonly webhook: WebhookSettings = {
    enabled: false,
    host: "",
    apiKey: "sandbox-webhook-key",
    signatureSecret: "sandbox-signature-secret",
  };
  readonly #domainIds = new Map<string, number>();
  #lastEventId = randomInt(1e6, 1e9);

  nextEventId(): number {
    return ++this.#lastEventId;
  }

  idOf(domain: string): number {
    const id = this.#domainIds.get(domain) ?? 5_000_001 + this.#domainIds.size;
    this.#domainIds.set(domain, id);
    return id;
  }

  async deliver(payload: unknown, settings: WebhookSettings = this.webhook): Promise<number> {
    if (!settings.enabled) return 0;
    const body = bytesOf(payload);
    const time = Math.floor(Date.now() / 1000);
    const secret = this.faults.applies("wrong_signature") ? "another-secret" : settings.signatureSecret;
    const digest = createHmac("sha256", secret).update(`${time}.`).update(body).digest("hex");
    const type = /"eventType":\s*"(\w{1,100})"/.exec(body.toString("utf8"))?.[1];
    return postWebhook(settings.host, body, {
      "Content-Type": "application/json",
      Authorization: `Bearer ${this.faults.applies("wrong_key") ? "another-key" : settings.apiKey}`,
      "User-Agent": "Openprovider-Webhook/1.0",
      "X-Webhook-Agent": "Openprovider-Webhook/1.0",
      ...(type && { "X-Webhook-Event": type }),
      ...(secret && !this.faults.applies("unsigned") && { "X-Webhook-Signature": `t=${time},v1=${digest}` }),
    });
  }

  /** Keeps settings that turn the webhook on only if their test event gets 200. */
  async saveWebhook(settings: WebhookSettings): Promise<boolean> {
    const timeStamp = Math.floor(Date.now() / 1000);
    const test = { id: 0, schemaVersion: "1.0", eventType: "testEvent", timeStamp, data: null };
    if (settings.enabled && !(URL.canParse(settings.host) && (await this.deliver(test, settings)) === 200))
      return false;
    Object.assign(this.webhook, settings);
    return true;
  }
}
