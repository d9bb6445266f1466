import { isBlank } from "@/lib/shared/forms/stored";
import type { Provider, ProviderConfig } from "./types";

/** The settings that Herald can generate. They go to a provider's API only when the webhook is saved there. */
export function generatedNames({ webhook }: Provider): string[] {
  return Object.keys(webhook?.generateSecrets?.() ?? {});
}

/**
 * The webhook secrets that were saved before the API address changed. They still verify webhooks, but are never sent to
 * the new address: otherwise someone who may edit a connection could read them by pointing it at their own server.
 */
export function withheldIn({ withheld }: ProviderConfig): string[] {
  return (withheld as string[] | undefined) ?? [];
}

/** `merged`, noting which webhook secrets have not been entered since the address last changed. */
export function noteWithheld(
  provider: Provider,
  { stored, changes, merged }: Record<"stored" | "changes" | "merged", ProviderConfig>,
): ProviderConfig {
  const addressChanged = provider.fields.some(({ name, address }) => address && merged[name] !== stored[name]);
  const candidates = addressChanged ? generatedNames(provider) : withheldIn(stored);
  const withheld = candidates.filter((name) => merged[name] && isBlank(changes[name]));
  return withheld.length > 0 ? { ...merged, withheld } : merged;
}

export function withoutWithheld(config: ProviderConfig): ProviderConfig {
  const withheld = withheldIn(config);
  return Object.fromEntries(Object.entries(config).filter(([name]) => !withheld.includes(name)));
}
