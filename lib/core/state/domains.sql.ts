import { columnList } from "@/lib/infra/db/columns";
import type { Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import type { Holding, HoldingState } from "./holding";
import type { JudgedDomain, Verdict } from "./judge";
import { PROBLEM_COLUMNS, type ProblemRow, saveProblems, toStoredProblem } from "./problems.sql";
import type { StoredProblem } from "./reconcile";
import type { DomainState } from "./state";

export interface DomainKey {
  workspaceId: string;
  name: string;
}

/** A domain as stored, whose row this transaction has locked. */
export interface LockedDomain extends DomainKey, JudgedDomain {
  id: string;
  lastEventAt: Date;
}

/** The `lastEventAt` of a domain with no events. */
export const NEVER = new Date(0);

/** Every writer locks in this order, so that no two can wait for each other. */
export const LOCK_IN_ORDER = `ORDER BY d."workspaceId", d.name FOR NO KEY UPDATE OF d`;

/** The columns of the holding `h` that make a `Holding`. */
export const HOLDING_COLUMNS = `h."connectionId", h.provider, h.detached, h.marks AS observations`;

/** Locks the domains, known as `d`, that the SQL in `clauses` selects, and reads their holdings and problems. */
async function lockDomains(tx: Transaction, clauses: string, values: unknown[]): Promise<LockedDomain[]> {
  const { rows } = await tx.query<Omit<LockedDomain, keyof JudgedDomain>>(
    `SELECT d.id, d."workspaceId", d.name, d."lastEventAt" FROM "Domain" d ${clauses} ${LOCK_IN_ORDER}`,
    values,
  );
  const byId = new Map(
    rows.map((row) => [row.id, { ...row, holdings: [] as Holding[], problems: [] as StoredProblem[] }]),
  );
  const ids = [[...byId.keys()]];
  // Statements of their own: one that had waited for a lock would still see the rows from before the wait.
  const [holdings, problems] = await Promise.all([
    tx.query<Holding & { domainId: string }>(
      `SELECT h."domainId", ${HOLDING_COLUMNS} FROM "Holding" h
       WHERE h."domainId" = ANY($1) ORDER BY h."connectionId" COLLATE "C"`,
      ids,
    ),
    tx.query<ProblemRow>(`SELECT ${PROBLEM_COLUMNS} FROM "Problem" p WHERE p."domainId" = ANY($1)`, ids),
  ]);
  for (const { domainId, ...holding } of holdings.rows) byId.get(domainId)?.holdings.push(holding);
  for (const row of problems.rows) byId.get(row.domainId)?.problems.push(toStoredProblem(row));
  return [...byId.values()];
}

export function lockDomainsById(tx: Transaction, ids: readonly string[]): Promise<LockedDomain[]> {
  return lockDomains(tx, `WHERE d.id = ANY($1)`, [ids]);
}

/** Creates the domains that are new, and locks them all. */
export function createAndLockDomains(tx: Transaction, keys: readonly DomainKey[]): Promise<LockedDomain[]> {
  const rows = keys.map((key) => ({ ...key, id: newId("dom"), unicodeName: toUnicodeName(key.name) }));
  tx.queueWrite(
    `INSERT INTO "Domain" (id, "workspaceId", name, "unicodeName", "lastEventAt")
     SELECT id, "workspaceId", name, "unicodeName", $2 FROM json_populate_recordset(NULL::"Domain", $1)
     ORDER BY "workspaceId", name ON CONFLICT ("workspaceId", name) DO NOTHING`,
    [JSON.stringify(rows), NEVER],
  );
  return lockDomains(tx, `JOIN unnest($1::text[], $2::text[]) AS k ("workspaceId", name) USING ("workspaceId", name)`, [
    keys.map(({ workspaceId }) => workspaceId),
    keys.map(({ name }) => name),
  ]);
}

/** Removes those of the domains that no event names and no person has written on. */
export function dropUnusedDomains(tx: Transaction, ids: readonly string[]): void {
  if (ids.length === 0) return;
  tx.queueWrite(
    `DELETE FROM "Domain" d WHERE id = ANY($1) AND customer IS NULL AND cardinality(tags) = 0
       AND NOT EXISTS (SELECT FROM "TimelineEntry" WHERE "domainId" = d.id)
       AND NOT EXISTS (SELECT FROM "DomainNote" WHERE "domainId" = d.id)`,
    [ids],
  );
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
const NEW_HOLDING = columnList(["domainId", "connectionId", "provider", ...HOLDING]);
const SAVE_HOLDINGS = `
  INSERT INTO "Holding" (${NEW_HOLDING}) SELECT ${NEW_HOLDING} FROM jsonb_populate_recordset(NULL::"Holding", $1)
  ON CONFLICT ("domainId", "connectionId") DO UPDATE SET (${columnList(HOLDING)}) = (${columnList(HOLDING, "excluded")})`;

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
  UPDATE "Domain" d SET (${columnList(DOMAIN)}) = (${columnList(DOMAIN, "n")})
  FROM json_populate_recordset(NULL::"Domain", $1) n
  WHERE d.id = ANY($2) AND d.id = n.id AND (${columnList(DOMAIN, "d")}) IS DISTINCT FROM (${columnList(DOMAIN, "n")})`;

function holdingRow(domainId: string, { observations, ...holding }: Holding, { status, values }: HoldingState): object {
  return {
    ...holding,
    domainId,
    status,
    marks: observations,
    registeredOn: values.registeredOn?.value,
    expiresOn: values.expiresOn?.value,
    renewBy: values.renewBy?.value,
    autoRenew: values.autoRenew?.value,
    transferLock: values.transferLock?.value,
    nameservers: values.nameservers?.value ?? [],
  };
}

/** The columns of a domain's row that follow from its state. */
function stateColumns({ status, values, deadline, inPortfolio, current }: DomainState): object {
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

export interface JudgedRow {
  domain: LockedDomain;
  verdict: Verdict;
  lastEventAt: Date;
}

/** Writes what each verdict changes in the domain as it was stored. */
export function saveDomains(tx: Transaction, judged: readonly JudgedRow[]): void {
  if (judged.length === 0) return;
  const holdings = judged.flatMap(({ domain, verdict }) =>
    verdict.holdings.flatMap((holding, index) => {
      const state = verdict.state.holdings[index];
      return state && !domain.holdings.includes(holding) ? [holdingRow(domain.id, holding, state)] : [];
    }),
  );
  if (holdings.length > 0) tx.queueWrite(SAVE_HOLDINGS, [JSON.stringify(holdings)]);
  const rows = judged.map(({ domain: { id }, verdict: { reviewAt, state }, lastEventAt }) => ({
    id,
    lastEventAt,
    reviewAt,
    ...stateColumns(state),
  }));
  tx.queueWrite(SAVE_DOMAINS, [JSON.stringify(rows), rows.map(({ id }) => id)]);
  saveProblems(
    tx,
    judged.flatMap(({ domain: { id: domainId, workspaceId, problems }, verdict }) =>
      verdict.problems
        .filter((problem) => !problems.includes(problem))
        .map((problem) => ({ ...problem, domainId, workspaceId })),
    ),
  );
}
