import { invalid } from "@/lib/shared/errors";
import type { Field } from "./fields";

type Values = Record<string, unknown>;

export function isBlank(value: unknown): boolean {
  return value === undefined || (typeof value === "string" && value.trim() === "");
}

/** Stored settings with `changes` on top. A secret that is left out or blank is kept; null clears any value. */
export function mergeConfig(fields: readonly Field[], stored: Values, changes: Values): Values {
  const secrets = new Set(fields.filter(({ secret }) => secret).map(({ name }) => name));
  const given = Object.entries(changes).filter(([name, value]) => !(secrets.has(name) && isBlank(value)));
  return Object.fromEntries(
    Object.entries({ ...stored, ...Object.fromEntries(given) }).filter(([, value]) => value !== null),
  );
}

/** Names of the secret fields that hold something. */
export function storedSecrets(fields: readonly Field[], config: Values): string[] {
  const isSet = (value: unknown): boolean => Boolean(value) && JSON.stringify(value) !== "{}";
  return fields.filter(({ name, secret }) => secret && isSet(config[name])).map(({ name }) => name);
}

/** The settings that may be shown. */
export function withoutSecrets(fields: readonly Field[], config: Values): Values {
  return Object.fromEntries(fields.filter(({ secret }) => !secret).map(({ name }) => [name, config[name]]));
}

/** Refuses a new address while a stored secret would follow it there. */
export function requireSecretsAgain(
  fields: readonly Field[],
  { stored, changes, merged }: { stored: Values; changes: Values; merged: Values },
  prefix: string = "",
): void {
  if (!fields.some(({ name, address }) => address && merged[name] !== stored[name])) return;
  const addresses = new Set(fields.filter(({ address }) => address).map(({ name }) => name));
  const kept = storedSecrets(fields, stored).filter((name) => !addresses.has(name) && isBlank(changes[name]));
  const advice = "The address has changed, so enter this again or remove it.";
  if (kept.length > 0) throw invalid(Object.fromEntries(kept.map((name) => [prefix + name, advice])));
}
