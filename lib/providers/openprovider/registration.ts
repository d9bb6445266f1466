import { ProviderError } from "../errors";
import { objectOf, textOf } from "../shared/payload";
import type { RegisteredWebhook, WebhookRegistration } from "../types";
import { CODES, failureOf, type Answer } from "./failures";
import type { RestApi } from "./rest";
import { callXml } from "./xml";

const TEST_ADVICE = "It accepts a webhook only if its test event reaches Herald, at a public HTTPS address.";

async function list(api: RestApi): Promise<RegisteredWebhook[] | null> {
  const { settings } = await api.get("/resellers?with_settings=true");
  const shown = objectOf(settings).notifications_settings;
  if (!shown) return null;
  const notifications = objectOf(shown);
  const url = textOf(objectOf(notifications.webhook_settings).host);
  return url ? [{ url, enabled: Boolean(notifications.is_webhook_enabled), suppressed: false }] : [];
}

/** Every field is sent each time, as it is not known whether one left out is kept or cleared. */
async function send(api: RestApi, host: string, enabled: boolean): Promise<Answer> {
  const { webhookApiKey: apiKey = "", signatureSecret = "", settingsApi } = api.config;
  if (settingsApi === "xml") {
    const webhookSettings = { host, apiKey, signatureSecret };
    return callXml(api, {
      modifyResellerRequest: { notificationsSettings: { isWebhookEnabled: enabled ? 1 : 0, webhookSettings } },
    });
  }
  return api.call("PUT", `/resellers/${encodeURIComponent(await api.resellerId())}`, {
    notifications_settings: {
      is_webhook_enabled: enabled,
      webhook_settings: { host, api_key: apiKey, signature_secret: signatureSecret },
    },
  });
}

async function save(api: RestApi, url: string, enabled: boolean): Promise<void> {
  const answer = await send(api, url, enabled);
  const advice = enabled ? TEST_ADVICE : "";
  if (answer.code !== CODES.success && answer.code !== CODES.nothingChanged)
    throw failureOf(answer, api.config, advice);
  if (objectOf(answer.data).success === false)
    throw new ProviderError("refused", `Openprovider did not save the webhook settings. ${advice}`.trim());
}

export function registration(api: RestApi): WebhookRegistration {
  return {
    single: true,
    list: () => list(api),
    async register(url) {
      if (!api.config.webhookApiKey)
        throw new ProviderError("refused", "This connection has no webhook API key to give to Openprovider.");
      await save(api, url, true);
    },
    async unregister(url) {
      const hooks = await list(api);
      if (!hooks || hooks.some((hook) => hook.enabled && hook.url === url)) await save(api, url, false);
    },
  };
}
