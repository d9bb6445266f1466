import type pg from "pg";
import { LOCKS } from "@/lib/infra/db/locks.sql";
import { reason } from "@/lib/infra/runtime/errors";

async function backendPid(client: pg.ClientBase): Promise<number | undefined> {
  return (await client.query<{ pid: number }>("SELECT pg_backend_pid() AS pid")).rows[0]?.pid;
}

/**
 * Whether each connection keeps one server process to itself. A pooler in transaction mode either gives the second
 * connection the process that the first has just used, or gives the first a different one next time.
 */
export async function keepsSessions(first: pg.ClientBase, second: pg.ClientBase): Promise<boolean> {
  const pid = await backendPid(first);
  try {
    await second.query("BEGIN");
  } catch (error) {
    if (reason(error).includes("statement pooling")) return false;
    throw error;
  }
  const kept = (await backendPid(second)) !== pid && (await backendPid(first)) === pid;
  await second.query("ROLLBACK");
  return kept;
}

interface ServerFacts {
  major: number;
  encoding: string;
  usesUtc: boolean;
}

export async function readServerFacts(client: pg.ClientBase): Promise<ServerFacts> {
  const { rows } = await client.query<ServerFacts>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major, getdatabaseencoding() AS encoding,
            to_timestamp(0)::text = '1970-01-01 00:00:00+00' AS "usesUtc"`,
  );
  return rows[0] as ServerFacts;
}

/** The statements that an administrator must run before this user can apply migrations. */
export async function readMissingGrants(client: pg.ClientBase, isFirstMigration: boolean): Promise<string[]> {
  const { rows } = await client.query<{ statement: string }>(
    `SELECT format('GRANT CREATE ON DATABASE %I TO %I;', current_database(), current_user) AS statement
     WHERE $1 AND NOT has_database_privilege(current_database(), 'CREATE')
     UNION ALL
     SELECT format('GRANT USAGE, CREATE ON SCHEMA public TO %I;', current_user) FROM pg_namespace
     WHERE nspname = 'public' AND NOT (has_schema_privilege(oid, 'USAGE') AND has_schema_privilege(oid, 'CREATE'))
     UNION ALL
     SELECT 'CREATE SCHEMA public AUTHORIZATION ' || quote_ident(current_user) || ';' WHERE to_regnamespace('public') IS NULL
     UNION ALL
     SELECT format('GRANT USAGE ON SCHEMA %s TO %I;', extnamespace::regnamespace, current_user) FROM pg_extension
     WHERE extname = 'pg_trgm' AND extnamespace::regnamespace::text <> 'public' AND NOT has_schema_privilege(extnamespace, 'USAGE')`,
    [isFirstMigration],
  );
  return rows.map(({ statement }) => statement);
}

interface ServerStatus {
  version: string;
  size: string;
  durable: boolean;
  /** Seconds between this machine's clock and the server's. */
  skew: number;
  /** Herald processes that are running on this database. */
  processes: number;
}

export async function readServerStatus(client: pg.ClientBase): Promise<ServerStatus> {
  const { rows } = await client.query<ServerStatus>(
    `SELECT split_part(current_setting('server_version'), ' ', 1) AS version,
            pg_size_pretty(pg_database_size(current_database())) AS size,
            current_setting('fsync') = 'on' AND current_setting('synchronous_commit') <> 'off' AS durable,
            abs(extract(epoch FROM now() - $1::timestamptz))::int AS skew,
            (SELECT count(*)::int FROM pg_locks WHERE locktype = 'advisory' AND objid = $2
               AND database = (SELECT oid FROM pg_database WHERE datname = current_database())) AS processes`,
    [new Date(), LOCKS.running],
  );
  return rows[0] as ServerStatus;
}
