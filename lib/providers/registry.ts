import { coldmail } from "./coldmail";
import { dnsimple } from "./dnsimple";
import type { ProviderId } from "@/lib/shared/model/providers";
import { openprovider } from "./openprovider";
import { opensrs } from "./opensrs";
import { opusdns } from "./opusdns";
import type { Lifecycle, Provider } from "./types";

export const providers: Record<ProviderId, Provider> = { opensrs, opusdns, openprovider, dnsimple, coldmail };

const NO_PROVIDER: Lifecycle = { announcesRenewals: false };

/** `id` may also be that of no provider, as for a file. */
export function lifecycleOf(id: string): Lifecycle {
  return Object.hasOwn(providers, id) ? providers[id as ProviderId].lifecycle : NO_PROVIDER;
}
