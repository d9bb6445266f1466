import { isBlank } from "@/lib/shared/forms/stored";
import type { Provider, ProviderConfig } from "./types";

/** The settings that Herald can make afresh. They go to a provider's API only when the webhook is saved there. */
export function generatedNames({ webhook }: Provider): string[] {
  return Object.keys(webhook?.generateSecrets?.() ?? {});
}

/** The webhook secrets that date from another API address. They still verify webhooks, but no client is given them. */
export function withheldIn({ withheld }: ProviderConfig): string[] {
  return (withheld as string[] | undefined) ?? [];
}

/** `merged`, noting which webhook secrets have not been entered since the address last changed. */
export function noteWithheld(
  provider: Provider,
  { stored, changes, merged }: Record<"stored" | "changes" | "merged", ProviderConfig>,
): ProviderConfig {
  const moved = provider.fields.some(({ name, address }) => address && merged[name] !== stored[name]);
  const doubtful = moved ? generatedNames(provider) : withheldIn(stored);
  const withheld = doubtful.filter((name) => merged[name] && isBlank(changes[name]));
  return withheld.length > 0 ? { ...merged, withheld } : merged;
}

export function withoutWithheld(config: ProviderConfig): ProviderConfig {
  const withheld = withheldIn(config);
  return Object.fromEntries(Object.entries(config).filter(([name]) => !withheld.includes(name)));
}
