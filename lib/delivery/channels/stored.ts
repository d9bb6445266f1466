import type { Destination } from "@/lib/generated/prisma/client";
import { decrypt, decryptJson } from "@/lib/infra/runtime/crypto";
import type { DestinationKindId } from "@/lib/shared/model/destinations";
import { destinationKinds } from "./registry";
import type { DestinationConfig, DestinationKind } from "./types";

export function kindOf({ kind }: Pick<Destination, "kind">): DestinationKind {
  return destinationKinds[kind as DestinationKindId];
}

/** Its settings, as its kind's schema gave them when they were saved. */
export function decryptDestinationConfig({ config }: Pick<Destination, "config">): DestinationConfig {
  return decryptJson(config) as DestinationConfig;
}

/** The current signing secret and, during a rotation, the one before it. */
export function decryptSigningSecrets({ secret, previousSecret, previousSecretUntil }: Destination): string[] {
  const rotating = previousSecretUntil !== null && previousSecretUntil > new Date();
  return [secret, rotating ? previousSecret : null].flatMap((stored) => (stored ? decrypt(stored).toString() : []));
}
