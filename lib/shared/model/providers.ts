export const PROVIDER_IDS = ["opensrs", "opusdns", "openprovider", "dnsimple", "coldmail"] as const;
export type ProviderId = (typeof PROVIDER_IDS)[number];

/** Who an event is from: a provider, or Herald itself when it concerns no one connection. */
export const SENDER_IDS = [...PROVIDER_IDS, "herald"] as const;
export type SenderId = (typeof SENDER_IDS)[number];

export const SENDER_NAMES: Record<SenderId, string> = {
  opensrs: "OpenSRS",
  opusdns: "OpusDNS",
  openprovider: "Openprovider",
  dnsimple: "DNSimple",
  coldmail: "Cold Mail Reseller",
  herald: "Herald",
};
