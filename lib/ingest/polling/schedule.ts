import type { Connection } from "@/lib/generated/prisma/client";
import type { ProviderClient, ProviderConfig } from "@/lib/providers/types";
import { DAY, SECOND } from "@/lib/shared/text/dates";

/** A webhook's registration changes rarely: by default it is looked at every 15 minutes. */
const POLLS_PER_CHECK = 15;

/** The time from one poll of a provider to the next. With no API to call, new settings are what brings one on. */
export function intervalMs(
  { pollSeconds }: Pick<Connection, "pollSeconds">,
  client: ProviderClient<ProviderConfig> | null,
): number {
  if (client?.queue) return pollSeconds * SECOND;
  return client?.webhooks ? Math.min(pollSeconds * POLLS_PER_CHECK * SECOND, DAY) : DAY;
}
