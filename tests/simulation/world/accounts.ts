import { coldmail } from "./providers/coldmail";
import { dnsimple } from "./providers/dnsimple";
import { openprovider } from "./providers/openprovider";
import { opensrs } from "./providers/opensrs";
import { opusdns } from "./providers/opusdns";
import type { AccountId, Registrar } from "./types";

interface Account {
  label: string;
  /** Null where Herald has no connection. */
  provider: "opensrs" | "opusdns" | "openprovider" | "dnsimple" | "coldmail" | null;
  registrar: Registrar;
  /** Herald can read its domain list. */
  synced: boolean;
  /** Its part of the portfolio, in per cent. */
  share: number;
}

const unconnected: Registrar = {
  terms: { renewsEarly: 14, deadlineEarly: 0, grace: 30, redemption: 30 },
  announces: [],
  lists: [],
  messages: () => [],
  row: () => null,
};

export const ACCOUNTS: Record<AccountId, Account> = {
  opensrs: { label: "OpenSRS", provider: "opensrs", registrar: opensrs, synced: true, share: 20 },
  opusdns: { label: "OpusDNS", provider: "opusdns", registrar: opusdns, synced: true, share: 20 },
  openprovider: { label: "Openprovider", provider: "openprovider", registrar: openprovider, synced: true, share: 15 },
  dnsimple: { label: "DNSimple", provider: "dnsimple", registrar: dnsimple, synced: true, share: 20 },
  "openprovider-no-api": {
    label: "Openprovider, no API",
    provider: "openprovider",
    registrar: openprovider,
    synced: false,
    share: 7,
  },
  coldmail: { label: "Cold Mail Reseller", provider: "coldmail", registrar: coldmail, synced: false, share: 12 },
  elsewhere: { label: "File only", provider: null, registrar: unconnected, synced: false, share: 6 },
};

export const ACCOUNT_IDS = Object.keys(ACCOUNTS) as AccountId[];
