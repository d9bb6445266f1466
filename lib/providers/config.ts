import type { ProviderId } from "@/lib/shared/model/providers";
import { providers } from "./registry";
import type { Provider, ProviderClient, ProviderConfig } from "./types";
import { decryptJson } from "@/lib/infra/runtime/crypto";
import { withoutWithheld } from "./withheld";

interface Configured {
  id: string;
  provider: string;
  config: Uint8Array;
}

export function providerOf(connection: { provider: string }): Provider {
  return providers[connection.provider as ProviderId];
}

const opened = new Map<
  string,
  { sealed: Buffer; config: ProviderConfig; client?: ProviderClient<ProviderConfig> | null }
>();

function open(connection: Configured): NonNullable<ReturnType<typeof opened.get>> {
  let entry = opened.get(connection.id);
  if (!entry?.sealed.equals(connection.config)) {
    entry = { sealed: Buffer.from(connection.config), config: decryptJson(connection.config) as ProviderConfig };
    opened.set(connection.id, entry);
  }
  return entry;
}

/** A connection's settings, as its provider's schema gave them when they were saved. */
export function decryptConfig(connection: Configured): ProviderConfig {
  return open(connection).config;
}

/** Null for a connection with no API credentials. The client, and so its token, lasts until the settings change. */
export function clientOf(connection: Configured): ProviderClient<ProviderConfig> | null {
  const entry = open(connection);
  return (entry.client ??= providerOf(connection).connect?.(withoutWithheld(entry.config)) ?? null);
}
