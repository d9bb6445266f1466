import { objectOf, readJson, textOf } from "../shared/payload";
import type { WebhookSupport } from "../types";
import type { DnsimpleConfig } from "./config";

function accountIdsIn(body: Buffer): string[] {
  try {
    return readJson(body).flatMap((payload) => textOf(objectOf(objectOf(payload).account).id) ?? []);
  } catch {
    return [];
  }
}

/** DNSimple signs nothing: the URL is the credential, and the account id catches a URL pasted into the wrong account. */
export const webhook: WebhookSupport<DnsimpleConfig> = {
  headers: [],
  verify({ body }, { accountId }) {
    const ids = accountId ? accountIdsIn(body) : [];
    const other = ids.find((id) => id !== accountId);
    if (!other) return { ok: true, note: ids.length > 0 ? "Secret URL and account id" : "Secret URL" };
    const sender = /^\d{1,20}$/.test(other) ? `DNSimple account ${other}` : "another DNSimple account";
    return { ok: false, reason: `The event is from ${sender}, but this connection is for account ${accountId}.` };
  },
  sign: () => ({ "content-type": "application/json" }),
};
