import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { MINUTE } from "@/lib/shared/text/dates";
import { startEmbeddedPostgres, type EmbeddedPostgres } from "@/lib/server/embedded-postgres/start";
import { errorCode, reason } from "@/lib/infra/runtime/errors";
import { migrate, pendingMigrations } from "./migrations";
import { dataDir } from "@/lib/infra/runtime/paths";
import { Cluster } from "@/lib/server/embedded-postgres/cluster";
import { establishKey, matchingKey, storedKeyCheck } from "@/lib/server/secrets/secret-key";
import { applySettings, OperatorError, settings } from "@/lib/infra/runtime/settings";
import { connect, LOCKS, tryLock } from "@/lib/infra/db/sql";

const OLDEST_POSTGRES = 15;
const STARTING_UP = "57P03";
const NO_SUCH_DATABASE = "3D000";

export interface Database {
  url: string;
  /** A connection for the caller's own use, which `close` ends. */
  client: pg.Client;
  /** The embedded database is being run by another Herald process. */
  borrowed: boolean;
  close(): Promise<void>;
}

interface OpenOptions {
  /** Whether to create the embedded database if there is none. */
  create?: boolean;
  onTrouble?: (message: string) => void;
}

/** After a reboot Herald may be up first, while PostgreSQL is still recovering. */
async function connectPatiently(url: string): Promise<pg.Client> {
  for (const deadline = Date.now() + MINUTE; ; await sleep(250)) {
    try {
      return await connect(url);
    } catch (error) {
      if (errorCode(error) !== STARTING_UP || Date.now() > deadline) throw error;
    }
  }
}

async function connectChecked(url: string): Promise<pg.Client> {
  const client = await connectPatiently(url).catch((error: unknown) => {
    const advice =
      errorCode(error) === NO_SUCH_DATABASE
        ? "Create the database that DATABASE_URL names"
        : "Check DATABASE_URL and that PostgreSQL is running";
    throw new OperatorError(`${advice}: connecting gave "${reason(error)}".`);
  });
  const { rows } = await client.query<{ major: number; encoding: string }>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, getdatabaseencoding() AS encoding",
  );
  const { major = 0, encoding } = rows[0] ?? {};
  if (major >= OLDEST_POSTGRES && encoding === "UTF8") return client;
  await client.end();
  throw new OperatorError(
    `Set DATABASE_URL to a UTF8 database on PostgreSQL ${OLDEST_POSTGRES} or later: this one is ${encoding} on ${major}.`,
  );
}

/** Reaches the database at `DATABASE_URL`, or else the embedded one, and changes nothing in it. */
export async function openDatabase({ create, onTrouble }: OpenOptions = {}): Promise<Database> {
  const outside = settings().databaseUrl;
  if (!outside && !create && !new Cluster(dataDir(), true).exists()) {
    throw new OperatorError(
      `Set DATA_DIR or DATABASE_URL as for \`herald start\`: there is no database in ${dataDir()}.`,
    );
  }
  const server: EmbeddedPostgres = outside
    ? { url: outside, owned: true, stop: async () => undefined }
    : await startEmbeddedPostgres(dataDir(), { onTrouble });
  try {
    const client = await connectChecked(server.url);
    return { url: server.url, client, borrowed: !server.owned, close: () => client.end().finally(server.stop) };
  } catch (error) {
    await server.stop();
    throw error;
  }
}

export async function withDatabase<T>(work: (database: Database) => Promise<T>, options?: OpenOptions): Promise<T> {
  const database = await openDatabase(options);
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}

/** Every process that uses the key shares this lock, which a restore or a rotation needs for itself. */
async function announce(client: pg.Client): Promise<void> {
  await client.query("SELECT pg_advisory_lock_shared($1)", [LOCKS.running]);
}

/** Keeps every other Herald process off the database for as long as this connection lasts. */
export async function claimAlone(client: pg.Client, action: string): Promise<void> {
  if (!(await tryLock(client, LOCKS.running))) {
    throw new OperatorError(`Stop every Herald process that uses this database, then ${action}.`);
  }
}

/** Checks the release and the key, migrates, and points `db()` and the cipher at the result. Returns the migrations run. */
export async function enterInstallation({ client, url }: Database): Promise<string[]> {
  await announce(client);
  await pendingMigrations(client);
  const check = await storedKeyCheck(client);
  if (check) matchingKey(check);
  const applied = await migrate(client);
  applySettings({ SECRET_KEY: await establishKey(client), DATABASE_URL: url });
  return applied;
}

/**
 * Takes the shared lock again whenever the connection is lost. Rejects if the key was rotated in the meantime, since
 * going on would store data under the old one.
 */
export async function stayAnnounced(database: Database, signal: AbortSignal): Promise<void> {
  let { client } = database;
  signal.addEventListener("abort", () => void client.end());
  while (!signal.aborted) {
    await new Promise((resolve) => client.once("end", resolve));
    while (!signal.aborted) {
      try {
        client = await connect(database.url);
        await announce(client);
        matchingKey((await storedKeyCheck(client)) ?? "");
        break;
      } catch (error) {
        if (error instanceof OperatorError) throw error;
        await client.end();
        await sleep(1000);
      }
    }
  }
}

/** For a command that works on the data through `db()`, whether or not Herald is running. */
export function withInstallation<T>(work: () => Promise<T>): Promise<T> {
  return withDatabase(async (database) => {
    await enterInstallation(database);
    const { closeDatabase } = await import("@/lib/infra/db/database");
    return work().finally(closeDatabase);
  });
}
