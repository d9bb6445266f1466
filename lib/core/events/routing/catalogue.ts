import { HERALD_CATALOGUE, type HeraldEntry } from "../herald-catalogue";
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
    "connection",
    ...provider.capabilities,
    provider.balance && "balance",
    provider.webhook && "webhook",
    provider.email && "email",
    provider.email?.failureSubject && "failure email",
  ]);
  return [...provider.catalogue, ...HERALD_CATALOGUE.filter(({ needs }) => able.has(needs)), OTHER];
}

/** The rows of the settings for events that have no connection. */
export function workspaceCatalogue(): CatalogueEntry[] {
  const own = HERALD_CATALOGUE.filter(({ needs }) => needs === undefined || needs === "no connection");
  return [...own, { ...OTHER, description: "Any other event that belongs to no connection." }];
}

type RoutingEntry = CatalogueEntry & Pick<HeraldEntry, "alert">;

const entries = new Map<string, RoutingEntry>([
  ...PROVIDER_IDS.flatMap((id) => providers[id].catalogue.map((entry) => [`${id} ${entry.type}`, entry] as const)),
  ...HERALD_CATALOGUE.map((entry) => [entry.type, entry] as const),
]);

/** The row that decides for an event. */
export function entryFor(provider: SenderId, type: string): RoutingEntry {
  return entries.get(`${provider} ${type}`) ?? (type.startsWith("herald.") ? entries.get(type) : undefined) ?? OTHER;
}
