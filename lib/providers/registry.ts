import { coldmail } from "./coldmail";
import { dnsimple } from "./dnsimple";
import type { ProviderId } from "@/lib/shared/model/providers";
import { openprovider } from "./openprovider";
import { opensrs } from "./opensrs";
import { opusdns } from "./opusdns";
import type { Provider } from "./types";

export const providers: Record<ProviderId, Provider> = { opensrs, opusdns, openprovider, dnsimple, coldmail };
