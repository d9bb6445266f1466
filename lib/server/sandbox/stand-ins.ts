import type { ProviderId } from "@/lib/shared/model/providers";
import { startColdmail } from "./coldmail";
import { startDnsimple } from "./dnsimple";
import { startOpenprovider } from "./openprovider";
import { startOpensrs } from "./opensrs";
import { startOpusdns } from "./opusdns";
import type { StandIn, StandInOptions } from "./types";

export const startStandIn = {
  opensrs: startOpensrs,
  opusdns: startOpusdns,
  openprovider: startOpenprovider,
  dnsimple: startDnsimple,
  coldmail: startColdmail,
} satisfies Record<ProviderId, (options?: StandInOptions) => Promise<StandIn>>;
