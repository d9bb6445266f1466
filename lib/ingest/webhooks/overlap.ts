import type { Connection } from "@/lib/generated/prisma/client";
import { fromNow, HOUR } from "@/lib/shared/text/dates";
import { OVERLAP_HOURS } from "@/lib/shared/model/connections";

export const OVERLAP = OVERLAP_HOURS * HOUR;

/** Goes on accepting the secrets that the provider has: the stored ones, unless it has yet to hear of those. */
export function keepOldSecrets({
  config,
  previousConfig,
  previousConfigUntil,
  webhookState,
}: Connection): Pick<Connection, "previousConfig" | "previousConfigUntil"> {
  const behind = webhookState === "stale" && previousConfigUntil !== null && previousConfigUntil > new Date();
  return { previousConfig: behind ? previousConfig : config, previousConfigUntil: fromNow(OVERLAP) };
}
