import type { HeraldEntry } from "./herald-catalogue";

const registry = { group: "Herald: found at the registry", important: true };

/** The events of registry checks. Each is raised only where the domain's provider has not reported the change. */
export const REGISTRY_CATALOGUE: readonly HeraldEntry[] = [
  {
    ...registry,
    type: "herald.registry_registrar",
    label: "Registrar changed",
    description: "The registry names another registrar, or shows a new registration.",
  },
  {
    ...registry,
    type: "herald.registry_transfer",
    label: "Transfer pending",
    description: "The registry shows that a transfer has started, or has been called off.",
  },
  {
    ...registry,
    type: "herald.registry_status",
    label: "On hold or deleted",
    description: "The registry shows a domain as on hold, deleted or active again.",
  },
  {
    ...registry,
    type: "herald.registry_nameservers",
    label: "Name servers changed",
    description: "The registry shows other name servers than before.",
  },
  {
    ...registry,
    type: "herald.registry_lock",
    label: "Transfer lock changed",
    description: "The registry shows that a lock was added or removed.",
  },
  {
    ...registry,
    type: "herald.registry_expiry",
    label: "Expiry changed",
    description: "The registry shows another expiry for a domain that no connection has.",
    important: false,
    needs: "no connection",
  },
];
