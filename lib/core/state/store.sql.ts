import { deriveProblems } from "./derive";
import { storeProblems } from "./problems.sql";
import type { Transaction } from "@/lib/infra/db/transaction";
import type { Holding, HoldingState } from "./holding";
import { type DomainState, readDomain } from "./state";

export interface DomainKey {
  workspaceId: string;
  name: string;
}

/** A domain whose row this transaction has locked. */
export interface LockedDomain extends DomainKey {
  id: string;
  lastEventAt: Date;
  /** As read; `holdings` replaces the ones that change. */
  stored: readonly Holding[];
  holdings: readonly Holding[];
}

type DomainRow = Omit<LockedDomain, "stored" | "holdings">;

/** Every writer locks in this order, so that no two can wait for each other. */
export const LOCK_IN_ORDER = `ORDER BY d."workspaceId", d.name FOR NO KEY UPDATE OF d`;

/** Locks the domains, known as `d`, that the SQL in `clauses` selects, and reads their holdings. */
export async function lockDomains(tx: Transaction, clauses: string, values: unknown[]): Promise<LockedDomain[]> {
  const { rows } = await tx.query<DomainRow>(
    `SELECT d.id, d."workspaceId", d.name, d."lastEventAt" FROM "Domain" d ${clauses} ${LOCK_IN_ORDER}`,
    values,
  );
  // A statement of its own: one that had waited for a lock would still see the holdings from before the wait.
  const holdings = await tx.query<Holding & { domainId: string }>(
    `SELECT "domainId", "connectionId", provider, detached, marks FROM "Holding"
     WHERE "domainId" = ANY($1) ORDER BY "connectionId" COLLATE "C"`,
    [rows.map(({ id }) => id)],
  );
  const byDomain = new Map<string, Holding[]>();
  for (const { domainId, ...holding } of holdings.rows)
    byDomain.set(domainId, [...(byDomain.get(domainId) ?? []), holding]);
  return rows.map((row) => {
    const stored = byDomain.get(row.id) ?? [];
    return { ...row, stored, holdings: stored };
  });
}

function columns(names: readonly string[], table?: string): string {
  return names.map((name) => (table ? `${table}."${name}"` : `"${name}"`)).join(", ");
}

const HOLDING = [
  "status",
  "registeredOn",
  "expiresOn",
  "renewBy",
  "autoRenew",
  "transferLock",
  "nameservers",
  "detached",
  "marks",
];
const SAVE_HOLDINGS = `
  INSERT INTO "Holding" SELECT * FROM jsonb_populate_recordset(NULL::"Holding", $1)
  ON CONFLICT ("domainId", "connectionId") DO UPDATE SET (${columns(HOLDING)}) = (${columns(HOLDING, "excluded")})`;

const DOMAIN = [
  "status",
  "expiresOn",
  "renewBy",
  "deadline",
  "autoRenew",
  "inPortfolio",
  "connectionId",
  "provider",
  "lastEventAt",
  "reviewAt",
];
const SAVE_DOMAINS = `
  UPDATE "Domain" d SET (${columns(DOMAIN)}) = (${columns(DOMAIN, "n")})
  FROM json_populate_recordset(NULL::"Domain", $1) n
  WHERE d.id = ANY($2) AND d.id = n.id AND (${columns(DOMAIN, "d")}) IS DISTINCT FROM (${columns(DOMAIN, "n")})`;

function holdingRow(domainId: string, holding: HoldingState): object {
  const { connectionId, provider, detached, status, marks, values } = holding;
  return {
    domainId,
    connectionId,
    provider,
    detached,
    status,
    marks,
    registeredOn: values.registeredOn?.value,
    expiresOn: values.expiresOn?.value,
    renewBy: values.renewBy?.value,
    autoRenew: values.autoRenew?.value,
    transferLock: values.transferLock?.value,
    nameservers: values.nameservers?.value ?? [],
  };
}

/** The columns of a domain's row that follow from its state. */
export function stateColumns({ status, values, deadline, inPortfolio, current }: DomainState): object {
  return {
    status,
    inPortfolio,
    expiresOn: values.expiresOn?.value,
    renewBy: values.renewBy?.value,
    deadline: deadline?.value,
    autoRenew: values.autoRenew?.value,
    connectionId: current?.connectionId && !current.detached ? current.connectionId : null,
    provider: current?.provider || null,
  };
}

/** Writes the changed holdings of locked domains, and the state and problems that follow from them at `now`. */
export function saveDomains(tx: Transaction, domains: readonly LockedDomain[], now: Date): void {
  const read = domains.map((domain) => {
    const state = readDomain(domain.holdings);
    return { ...domain, state, ...deriveProblems(state, now) };
  });
  const holdings = read.flatMap(({ id, stored, holdings: next, state }) =>
    state.holdings
      .filter((_, index) => !stored.some((old) => old === next[index]))
      .map((holding) => holdingRow(id, holding)),
  );
  if (holdings.length > 0) tx.queueWrite(SAVE_HOLDINGS, [JSON.stringify(holdings)]);
  const rows = read.map(({ id, lastEventAt, reviewAt, state }) => ({
    id,
    lastEventAt,
    reviewAt,
    ...stateColumns(state),
  }));
  tx.queueWrite(SAVE_DOMAINS, [JSON.stringify(rows), rows.map(({ id }) => id)]);
  storeProblems(tx, read, now);
}
