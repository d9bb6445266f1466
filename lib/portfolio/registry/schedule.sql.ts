import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import { LOCK_IN_ORDER } from "@/lib/core/state/domains.sql";
import { REGISTRY } from "@/lib/core/state/holding";
import { pool } from "@/lib/infra/db/database";

// These read a check as `r` and its domain as `d`.

const CHECKS = `"RegistryCheck" r JOIN "Domain" d ON d.id = r."domainId"`;
const UNRESOLVED = `SELECT "domainId" FROM "Problem" WHERE "closedAt" IS NULL AND "dismissedAt" IS NULL`;
/** In trouble, or from a month before its deadline until it can no longer be saved. */
const IS_URGENT = `(d.id IN (${UNRESOLVED})
  OR d.deadline BETWEEN to_char(now() - interval '90 days', 'YYYY-MM-DD') AND to_char(now() + interval '31 days', 'YYYY-MM-DD') IS TRUE)`;
const IS_DUE = `coalesce(r."retryAt", r."triedAt" + CASE WHEN ${IS_URGENT} THEN interval '1 day' ELSE interval '7 days' END, now()) <= now()`;
const IS_WANTED = `d."inPortfolio" AND d."workspaceId" IN (SELECT id FROM "Workspace" WHERE "registryChecks")`;
const BATCH = 5000;

export interface Candidate {
  domainId: string;
  workspaceId: string;
  name: string;
}

/** Portfolio domains whose server has to be found: new ones, and each week those that had none. */
export async function findUnplaced(): Promise<Candidate[]> {
  const { rows } = await pool().query<Candidate>(
    `SELECT d.id AS "domainId", d."workspaceId", d.name FROM "Domain" d LEFT JOIN "RegistryCheck" r ON r."domainId" = d.id
     WHERE ${IS_WANTED} AND (r."domainId" IS NULL OR r.host IS NULL AND r."triedAt" < now() - interval '7 days') LIMIT ${BATCH}`,
  );
  return rows;
}

/** What a registry said counts only while checks are on, so its domains are judged again when that changes. */
async function reviewSoon(domains: readonly Omit<Candidate, "name">[]): Promise<void> {
  for (const workspace of new Set(domains.map(({ workspaceId }) => workspaceId))) {
    const ids = domains.filter(({ workspaceId }) => workspaceId === workspace).map(({ domainId }) => domainId);
    await withWorkspaceLock(workspace, (tx) =>
      tx.query(
        `UPDATE "Domain" SET "reviewAt" = now() WHERE id IN (
           SELECT d.id FROM "Domain" d JOIN "Holding" h ON h."domainId" = d.id AND h."connectionId" = $2
           WHERE d.id = ANY($1) ${LOCK_IN_ORDER})`,
        [ids, REGISTRY],
      ),
    );
  }
}

/** Notes each domain's server, or that it has none. */
export async function place(domains: readonly (Candidate & { host: string | null })[]): Promise<void> {
  await reviewSoon(domains);
  await pool().query(
    `INSERT INTO "RegistryCheck" ("domainId", "workspaceId", host, outcome, "triedAt")
     SELECT "domainId", n."workspaceId", host, CASE WHEN host IS NULL THEN 'no_server' ELSE 'waiting' END, CASE WHEN host IS NULL THEN now() END
     FROM json_populate_recordset(NULL::"RegistryCheck", $1) n JOIN "Domain" d ON d.id = n."domainId"
     ON CONFLICT ("domainId") DO UPDATE SET (host, outcome, "triedAt", "retryAt") = (excluded.host, excluded.outcome, excluded."triedAt", NULL)`,
    [JSON.stringify(domains)],
  );
}

/** Forgets the checks of domains that left the portfolio, or whose workspace turned checks off. Says if there were any. */
export async function dropUnwanted(): Promise<boolean> {
  const { rows } = await pool().query<Candidate>(
    `SELECT r."domainId", r."workspaceId" FROM ${CHECKS} WHERE NOT (${IS_WANTED}) LIMIT ${BATCH}`,
  );
  if (rows.length === 0) return false;
  await reviewSoon(rows);
  await pool().query(`DELETE FROM "RegistryCheck" WHERE "domainId" = ANY($1)`, [rows.map(({ domainId }) => domainId)]);
  return true;
}

export async function hostsWithWork(): Promise<string[]> {
  const { rows } = await pool().query<{ host: string }>(
    `SELECT DISTINCT r.host FROM ${CHECKS} WHERE r.host IS NOT NULL AND ${IS_WANTED} AND ${IS_DUE}
       AND r.host NOT IN (SELECT host FROM "RegistryHost" WHERE "pausedUntil" > now())`,
  );
  return rows.map(({ host }) => host);
}

/** The urgent first, and then those that have waited longest. */
export async function dueAt(host: string, limit: number): Promise<Candidate[]> {
  const { rows } = await pool().query<Candidate>(
    `SELECT r."domainId", r."workspaceId", d.name FROM ${CHECKS} WHERE r.host = $1 AND ${IS_WANTED} AND ${IS_DUE}
     ORDER BY ${IS_URGENT} DESC, r."triedAt" NULLS FIRST, d.deadline NULLS FIRST, d.name LIMIT $2`,
    [host, limit],
  );
  return rows;
}

export interface HostCounts {
  host: string | null;
  total: number;
  checked: number;
  failed: number;
  due: number;
  urgent: number;
  pausedUntil: Date | null;
}

export async function countByHost(workspaceId: string): Promise<HostCounts[]> {
  const { rows } = await pool().query<HostCounts>(
    `SELECT r.host, count(*)::int AS total, count(*) FILTER (WHERE r.outcome IN ('found', 'not_found'))::int AS checked,
       count(*) FILTER (WHERE r.outcome = 'failed')::int AS failed, count(*) FILTER (WHERE ${IS_DUE})::int AS due,
       count(*) FILTER (WHERE ${IS_URGENT})::int AS urgent,
       (SELECT "pausedUntil" FROM "RegistryHost" WHERE host = r.host AND "pausedUntil" > now()) AS "pausedUntil"
     FROM ${CHECKS} WHERE r."workspaceId" = $1 AND d."inPortfolio" GROUP BY r.host ORDER BY total DESC, r.host`,
    [workspaceId],
  );
  return rows;
}
