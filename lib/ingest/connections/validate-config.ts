import { parseInput } from "@/lib/shared/errors";
import { requireReachable } from "@/lib/infra/net/reachable";
import { mergeConfig, requireSecretsAgain } from "@/lib/shared/forms/stored";
import type { Provider, ProviderConfig } from "@/lib/providers/types";
import { generatedNames, noteWithheld } from "@/lib/providers/withheld";

/** `stored` with `changes` on top, as the provider's schema reads it, or a 422 that names the setting at fault. */
export async function validateConfig(
  provider: Provider,
  stored: ProviderConfig,
  changes: ProviderConfig,
): Promise<ProviderConfig> {
  const merged = parseInput(provider.config, mergeConfig(provider.fields, stored, changes), "config");
  const generated = generatedNames(provider);
  const asked = provider.fields.filter(({ name }) => !generated.includes(name));
  requireSecretsAgain(asked, { stored, changes, merged }, "config.");
  await requireReachable(provider.fields, stored, merged);
  return noteWithheld(provider, { stored, changes, merged });
}

/** Fresh values for the webhook secrets that `config` lacks and needs. */
export function missingSecrets(provider: Provider, config: ProviderConfig): Record<string, string> {
  const fresh = Object.entries(provider.webhook?.generateSecrets?.(config) ?? {});
  return Object.fromEntries(fresh.flatMap(([name, value]) => (config[name] || !value ? [] : [[name, String(value)]])));
}
