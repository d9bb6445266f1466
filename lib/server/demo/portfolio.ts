import { DEFAULT_NAMESERVERS } from "@/lib/server/sandbox/portfolio";
import { dayFromNow } from "@/lib/server/sandbox/story";
import { UNTOLD, VANISHED } from "@/lib/server/sandbox/troubles";
import { until, type Call } from "./client";
import type { Account, Stage } from "./accounts";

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

/** A first sync of every list, and a second that finds two changes which no event told. */
export async function syncLists(call: Call, { accounts }: Stage): Promise<void> {
  await Promise.all(Object.values(accounts).map((account) => sync(call, account)));
  const account = accounts[VANISHED.provider];
  account.standIn.portfolio.delete(VANISHED.name);
  account.standIn.portfolio.set(UNTOLD, {
    expiresOn: dayFromNow(310),
    autoRenew: true,
    locked: true,
    nameservers: DEFAULT_NAMESERVERS,
  });
  await sync(call, account);
}

/** Domains held at a registrar that Herald has no connection to. */
export async function importSpreadsheet(call: Call): Promise<void> {
  const rows = ["abbey-road-dairy", "kingfisher-boats", "thistle-and-thread"].map(
    (name, index) => `${name}.example;${dayFromNow(70 + 60 * index)};held elsewhere;Own sites`,
  );
  const body = new Blob([["Domain;Expiry;Tags;Customer", ...rows].join("\r\n")]);
  const { id } = await call("POST /api/v1/imports", { query: { fileName: "other-registrars.csv" }, body });
  await until(
    "the import",
    async () => (await call("GET /api/v1/imports/{id}", { params: { id } })).finishedAt !== null,
  );
}
