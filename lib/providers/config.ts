import type { ProviderId } from "@/lib/shared/model/providers";
import { providers } from "./registry";
import type { Provider, ProviderClient, ProviderConfig } from "./types";
import { decryptJson } from "@/lib/infra/runtime/crypto";
import { withoutWithheld } from "./withheld";

interface StoredConnection {
  id: string;
  provider: string;
  config: Uint8Array;
}

export function providerOf(connection: { provider: string }): Provider {
  return providers[connection.provider as ProviderId];
}

interface CacheEntry {
  encrypted: Buffer;
  config: ProviderConfig;
  client?: ProviderClient<ProviderConfig> | null;
}

/** By connection id. An entry is replaced when the stored settings differ from those it was made from. */
const cache = new Map<string, CacheEntry>();

function cachedEntry(connection: StoredConnection): CacheEntry {
  let entry = cache.get(connection.id);
  if (!entry?.encrypted.equals(connection.config)) {
    entry = { encrypted: Buffer.from(connection.config), config: decryptJson(connection.config) as ProviderConfig };
    cache.set(connection.id, entry);
  }
  return entry;
}

/** A connection's settings, as its provider's schema gave them when they were saved. */
export function decryptConfig(connection: StoredConnection): ProviderConfig {
  return cachedEntry(connection).config;
}

/** Null for a connection with no API credentials. The client, and so its token, lasts until the settings change. */
export function clientOf(connection: StoredConnection): ProviderClient<ProviderConfig> | null {
  const entry = cachedEntry(connection);
  return (entry.client ??= providerOf(connection).connect?.(withoutWithheld(entry.config)) ?? null);
}
