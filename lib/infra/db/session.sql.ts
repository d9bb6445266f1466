import type pg from "pg";

/** Identifies one server process. A pid alone could be reused, or belong to another server after a failover. */
const BACKEND_ID = "pid || ' ' || extract(epoch FROM backend_start)";

// Set by SQL and not as start-up parameters, which poolers refuse or drop, and which `?options=` in the URL replaces.
//  - Prisma's adapter reads every time as UTC, and Prisma looks for every table in `public`.
//  - A host may have installed pg_trgm in a schema of its own.
//  - Compiling a query (jit) costs more than any of Herald's queries take to run.
//  - Keep-alives let the server notice that this machine has gone, and release its locks.
//  - A time limit that the operator has set is kept.
const PREPARE = `
  SET TimeZone = 'UTC'; SET DateStyle = 'ISO, MDY'; SET jit = off;
  SET tcp_keepalives_idle = 20; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 4;
  SELECT set_config('search_path', concat_ws(', ', 'public',
    (SELECT nullif(extnamespace::regnamespace::text, 'public') FROM pg_extension WHERE extname = 'pg_trgm')), false);
  SELECT set_config(name, value, false)
  FROM (VALUES ('statement_timeout', '10min'), ('lock_timeout', '2min'), ('idle_in_transaction_session_timeout', '5min'))
    AS limits(name, value)
  WHERE current_setting(name) = '0';
  SELECT ${BACKEND_ID} AS id FROM pg_stat_get_activity(pg_backend_pid())`;

/** Gives a new connection the settings that Herald relies on. Returns the id of its server process. */
export async function prepareSession(client: pg.ClientBase): Promise<string | undefined> {
  // Several statements in one query give a list of results.
  const results = (await client.query(PREPARE)) as unknown as pg.QueryResult<{ id: string }>[];
  return results.at(-1)?.rows[0]?.id;
}

/** For migrations, backups and other work that takes as long as the data is large. Lasts until the transaction ends. */
export async function liftTimeLimits(client: pg.ClientBase): Promise<void> {
  await client.query(
    "SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0",
  );
}

/** `transferring`: in the middle of a statement, and waiting to read from the client or to write to it. */
export type BackendState = "working" | "transferring" | "idle";

/** What these server processes are doing. One that finished within `graceMs` counts as working. */
export async function readBackendStates(
  client: pg.ClientBase,
  ids: string[],
  graceMs: number,
): Promise<Map<string, BackendState>> {
  const { rows } = await client.query<[string, BackendState]>({
    text: `SELECT ${BACKEND_ID}, CASE
             WHEN state LIKE 'idle%' AND state_change < now() - $2 * interval '1 ms' THEN 'idle'
             WHEN state NOT LIKE 'idle%' AND wait_event_type = 'Client' THEN 'transferring'
             ELSE 'working' END
           FROM pg_stat_activity WHERE ${BACKEND_ID} = ANY($1)`,
    values: [ids, graceMs],
    rowMode: "array",
  });
  return new Map(rows);
}

/** Ends server processes, which releases their locks. A pooler may have handed one to another program: that one stays. */
export async function terminateBackends(client: pg.ClientBase, ids: string[]): Promise<void> {
  await client.query(
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
     WHERE ${BACKEND_ID} = ANY($1) AND application_name = current_setting('application_name') AND pid <> pg_backend_pid()`,
    [ids],
  );
}

export async function ping(database: pg.Pool | pg.ClientBase): Promise<void> {
  await database.query("SELECT 1");
}

/** A transaction on a connection outside the pool. Services use `inTransaction`. */
export async function inClientTransaction<T>(client: pg.ClientBase, work: () => Promise<T>): Promise<T> {
  await client.query("BEGIN");
  try {
    const result = await work();
    await client.query("COMMIT");
    return result;
  } catch (error) {
    await client.query("ROLLBACK").catch(() => undefined);
    throw error;
  }
}
