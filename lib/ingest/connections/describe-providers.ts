import type { z } from "zod";
import { PROVIDER_IDS, SENDER_NAMES } from "@/lib/shared/model/providers";
import { providerOf } from "@/lib/providers/config";
import type { providersSchema } from "./schemas";
import { reachWarning } from "@/lib/ingest/webhooks/webhook-url";

/** Everything that the connection form and page need to know of each provider. */
export function describeProviders(): z.input<typeof providersSchema> {
  const data = PROVIDER_IDS.map((id) => {
    const { description, fields, setupSteps, capabilities, webhook, connect, panel } = providerOf({ provider: id });
    return {
      id,
      name: SENDER_NAMES[id],
      description,
      fields,
      setupSteps,
      capabilities,
      hasApi: connect !== undefined,
      panel: panel ? { location: panel.location } : null,
      webhook: webhook
        ? {
            experimental: webhook.experimental ?? false,
            generatesSecrets: webhook.generateSecrets !== undefined,
            sourceIps: webhook.sourceIps ?? [],
          }
        : null,
    };
  });
  return { data, reachWarning: reachWarning() };
}
