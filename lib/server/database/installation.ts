import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { connect } from "@/lib/infra/db/connection";
import { LOCKS, tryLock, waitForLock } from "@/lib/infra/db/locks.sql";
import { dataDir } from "@/lib/infra/runtime/paths";
import { applySettings, OperatorError, settings } from "@/lib/infra/runtime/settings";
import { backUpBeforeUpgrade } from "../backup/before-upgrade";
import { Cluster } from "../embedded-postgres/cluster";
import { startEmbeddedPostgres, type EmbeddedPostgres } from "../embedded-postgres/start";
import { establishKey, matchingKey, storedKeyCheck } from "../secrets/secret-key";
import { connectChecked } from "./connect";
import { migrate, pendingMigrations } from "./migrations";

export interface Database {
  url: string;
  /** A connection for the caller's own use, which `close` ends. */
  client: pg.Client;
  embedded: boolean;
  /** The embedded database is being run by another Herald process. */
  borrowed: boolean;
  close(): Promise<void>;
}

interface OpenOptions {
  /** Whether to create the embedded database if there is none. */
  create?: boolean;
  onTrouble?: (message: string) => void;
}

/** Connects to the database at `DATABASE_URL`, or else the embedded one, and changes nothing in it. */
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
    return {
      url: server.url,
      client,
      embedded: !outside,
      borrowed: !server.owned,
      close: () => client.end().finally(server.stop),
    };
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
function takeRunningLock(client: pg.Client): Promise<void> {
  return waitForLock(client, LOCKS.running, "shared");
}

/** Keeps every other Herald process off the database for as long as this connection lasts. */
export async function lockOutOtherProcesses(client: pg.Client, action: string): Promise<void> {
  if (!(await tryLock(client, LOCKS.running))) {
    throw new OperatorError(`Stop every Herald process that uses this database, then ${action}.`);
  }
}

/** Checks the release and the key, migrates, and points `db()` and the cipher at the result. Returns the migrations run. */
export async function enterInstallation({ client, url, embedded }: Database): Promise<string[]> {
  await takeRunningLock(client);
  const pending = await pendingMigrations(client);
  const check = await storedKeyCheck(client);
  if (check) matchingKey(check);
  if (check && pending.length > 0 && embedded && settings().backup.beforeUpgrade) await backUpBeforeUpgrade(client);
  const applied = await migrate(client);
  applySettings({ SECRET_KEY: await establishKey(client), DATABASE_URL: url });
  return applied;
}

/**
 * Takes the shared lock again whenever the connection is lost. Rejects if the key was rotated in the meantime, since
 * going on would store data under the old one.
 */
export async function keepRunningLock(database: Database, signal: AbortSignal): Promise<void> {
  let { client } = database;
  signal.addEventListener("abort", () => void client.end());
  while (!signal.aborted) {
    await new Promise((resolve) => client.once("end", resolve));
    while (!signal.aborted) {
      try {
        client = await connect(database.url);
        await takeRunningLock(client);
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
