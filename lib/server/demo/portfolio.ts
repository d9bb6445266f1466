import { DEFAULT_NAMESERVERS } from "@/lib/server/sandbox/portfolio";
import { dayFromNow } from "@/lib/server/sandbox/story";
import type { ProviderId } from "@/lib/shared/model/providers";
import { DISPUTED_EXPIRY, FOUND_BY_SYNC, MISSING_FROM_LIST, ON_HOLD } from "./problem-domains";
import { HELD_ELSEWHERE } from "./registry";
import { until, type Call } from "./client";
import type { Account, Sandbox } from "./accounts";

async function sync(call: Call, { connectionId }: Account): Promise<void> {
  const input = { params: { id: connectionId } };
  const { status, last: before } = await call("GET /api/v1/connections/{id}/sync", input);
  if (status === "unsupported") return;
  await call("POST /api/v1/connections/{id}/sync", input);
  await until("a sync", async () => {
    const now = await call("GET /api/v1/connections/{id}/sync", input);
    return now.status === "idle" && now.last?.at !== before?.at;
  });
}

/** OpusDNS's is too low, which is why a renewal has failed there. */
const BALANCES: Partial<Record<ProviderId, number>> = { opensrs: 1840.25, opusdns: 9.4, openprovider: 612.8 };

/** Call it before the first sync, which reads the balances. */
export function fundAccounts({ accounts }: Sandbox): void {
  for (const { standIn } of Object.values(accounts))
    if (standIn.wallet) standIn.wallet.balance = BALANCES[standIn.provider] ?? standIn.wallet.balance;
}

/** A first sync of every list, and a second that finds two changes which no event reported. */
export async function syncLists(call: Call, { accounts }: Sandbox): Promise<void> {
  const onHold = accounts[ON_HOLD.provider].standIn.portfolio.get(ON_HOLD.name);
  if (onHold) onHold.onHold = true;
  await Promise.all(Object.values(accounts).map((account) => sync(call, account)));
  const account = accounts[MISSING_FROM_LIST.provider];
  account.standIn.portfolio.delete(MISSING_FROM_LIST.name);
  account.standIn.portfolio.set(FOUND_BY_SYNC, {
    expiresOn: dayFromNow(310),
    autoRenew: true,
    locked: true,
    nameservers: DEFAULT_NAMESERVERS,
  });
  await sync(call, account);
}

/** Domains at a registrar that Herald has no connection to, and one with another expiry than its provider gives. */
export async function importSpreadsheet(call: Call): Promise<void> {
  const rows = Object.entries(HELD_ELSEWHERE).map(
    ([name, days]) => `${name};${dayFromNow(days)};other registrar;Own sites`,
  );
  rows.push(`${DISPUTED_EXPIRY.name};${dayFromNow(DISPUTED_EXPIRY.expiresIn + 365)};;`);
  const body = new Blob([["Domain;Expiry;Tags;Customer", ...rows].join("\r\n")]);
  const { id } = await call("POST /api/v1/imports", { query: { fileName: "other-registrars.csv" }, body });
  await until(
    "the import",
    async () => (await call("GET /api/v1/imports/{id}", { params: { id } })).finishedAt !== null,
  );
}
