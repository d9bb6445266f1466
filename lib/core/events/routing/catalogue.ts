import { HERALD_CATALOGUE } from "../herald-catalogue";
import { PROVIDER_IDS, type SenderId } from "@/lib/shared/model/providers";
import { providers } from "@/lib/providers/registry";
import type { CatalogueEntry, Provider } from "@/lib/providers/types";
import { OTHER_TYPES } from "@/lib/shared/model/routing";

const OTHER: CatalogueEntry = {
  type: OTHER_TYPES,
  group: "Everything else",
  label: "Types not listed here",
  description: "Anything new that the provider starts to send.",
  important: false,
};

/** The rows of a connection's notification settings: the provider's types, Herald's own, and one for the rest. */
export function catalogueOf(provider: Provider): CatalogueEntry[] {
  const able = new Set<string | undefined>([
    undefined,
    ...provider.capabilities,
    provider.webhook && "webhook",
    provider.email && "email",
  ]);
  return [...provider.catalogue, ...HERALD_CATALOGUE.filter(({ needs }) => able.has(needs)), OTHER];
}

const entries = new Map<string, CatalogueEntry>([
  ...PROVIDER_IDS.flatMap((id) => providers[id].catalogue.map((entry) => [`${id} ${entry.type}`, entry] as const)),
  ...HERALD_CATALOGUE.map((entry) => [entry.type, entry] as const),
]);

/** The row that decides for an event. */
export function entryFor(provider: SenderId, type: string): CatalogueEntry {
  return entries.get(`${provider} ${type}`) ?? (type.startsWith("herald.") ? entries.get(type) : undefined) ?? OTHER;
}
