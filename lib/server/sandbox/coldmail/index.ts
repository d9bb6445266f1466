import { createHmac } from "node:crypto";
import { Faults } from "../faults";
import { applyHappening } from "../portfolio";
import { bytesOf, postWebhook } from "../server";
import type { Happening, HeldDomain, StandIn } from "../types";
import { envelope, TYPES } from "./events";

const API_KEY = "cmr-sandbox-partner-key";
const ROUTINE = ["mailbox.order.success", "mailbox.created", "subscription.renewal.success", "dns-record.updated"];

const EVENT_TYPES: Partial<Record<Happening, string>> = {
  registered: "domain.order.success",
  registration_failed: "domain.order.failed",
  renewed: "domain.renewal.success",
  renewal_failed: "domain.renewal.failed",
  expired: "domain.grace_period",
};

/** The last three are other readings of the unpublished signature formula, and can be combined. */
export type ColdmailFault = "wrong_signature" | "unsigned" | "signs_timestamp" | "base64" | "milliseconds";

/** It only sends: Herald calls no Cold Mail Reseller API, so there is nothing to serve. */
export async function startColdmail(): Promise<StandIn<ColdmailFault>> {
  const portfolio = new Map<string, HeldDomain>();
  const faults = new Faults<ColdmailFault>();
  let webhookUrl: string | undefined;
  let routines = 0;

  function post(payload: unknown, at: Date = new Date()): Promise<number> {
    const body = bytesOf(payload);
    const timestamp = String(faults.applies("milliseconds") ? at.getTime() : Math.floor(at.getTime() / 1000));
    const signature = createHmac("sha256", faults.applies("wrong_signature") ? "a-regenerated-key" : API_KEY)
      .update(faults.applies("signs_timestamp") ? `${timestamp}.` : "")
      .update(body)
      .digest(faults.applies("base64") ? "base64" : "hex");
    return postWebhook(webhookUrl, body, {
      "content-type": "application/json",
      "cmr-x-timestamp": timestamp,
      ...(!faults.applies("unsigned") && { "cmr-x-signature": signature }),
    });
  }

  return {
    provider: "coldmail",
    config: { apiKey: API_KEY },
    types: TYPES,
    portfolio,
    faults,
    setWebhookUrl(url) {
      webhookUrl = url;
    },
    payloadFor: envelope,
    emit: (payload) => post(payload),
    async tell(happening, subject) {
      applyHappening(portfolio, happening, subject);
      const type = happening === "routine" ? ROUTINE[routines++ % ROUTINE.length] : EVENT_TYPES[happening];
      if (!type) return 0;
      await post(envelope(type, subject), subject.at);
      return 1;
    },
    waiting: () => [],
    close: () => Promise.resolve(),
  };
}
