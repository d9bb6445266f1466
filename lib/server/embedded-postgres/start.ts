import type { ChildProcess } from "node:child_process";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { errorCode, reason } from "@/lib/infra/runtime/errors";
import { keptSecret, readSecret } from "@/lib/server/secrets/files";
import { freePort } from "@/lib/server/ports";
import { Cluster, SUPERUSER } from "./cluster";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { connect, databaseAt, LOCKS, tryLock } from "@/lib/infra/db/sql";

const DATABASE = "herald";
const LAUNCHES = 5;
/** Long enough for crash recovery on a slow disk. */
const PATIENCE_MS = 10 * 60_000;
const WRONG_PASSWORD = "28P01";

export interface EmbeddedPostgres {
  url: string;
  /** False when another Herald process runs this server. `stop` then leaves it running. */
  owned: boolean;
  stop(): Promise<void>;
}

interface Options {
  durable?: boolean;
  /** Told when the server went away, and of each failure to bring it back. */
  onTrouble?: (message: string) => void;
}

function address(password: string, port: number): string {
  return `postgresql://${SUPERUSER}:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres`;
}

/** Connects to the cluster's server, starting it unless one runs already, as it does after Herald was killed. */
async function reach(cluster: Cluster, password: string, fixedPort?: number): Promise<pg.Client> {
  let child: ChildProcess | undefined;
  let launches = 0;
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(25)) {
    const server = cluster.running();
    if (server) {
      try {
        return await connect(address(password, server.port));
      } catch (error) {
        if (errorCode(error) === WRONG_PASSWORD) throw error;
      }
    } else if (!child || child.exitCode !== null || child.signalCode !== null) {
      if (launches === LAUNCHES) break;
      // The processes of a server that was killed take a moment to let go of its memory.
      await sleep(launches++ * 300);
      child = cluster.launch(fixedPort ?? (await freePort()));
    }
  }
  throw cluster.failure();
}

/**
 * Opens the PostgreSQL in `folder`, creating it the first time. The process that holds an advisory lock on it is its
 * owner, which restarts it if it dies and stops it at the end. Unlike a lock file, that lock cannot outlive its holder.
 */
export async function startEmbeddedPostgres(folder: string, options: Options = {}): Promise<EmbeddedPostgres> {
  const cluster = new Cluster(folder, options.durable ?? true);
  const lostPassword = new OperatorError(
    `Put back ${path.join(folder, "database-password")}: the embedded database does not open without the original.`,
  );
  if (cluster.exists() && !readSecret(folder, "database-password")) throw lostPassword;
  const password = keptSecret(folder, "database-password");
  if (!cluster.exists()) await cluster.create(password);

  let client = await reach(cluster, password).catch((error: unknown) => {
    throw errorCode(error) === WRONG_PASSWORD ? lostPassword : error;
  });
  const { port } = client;
  const url = databaseAt(address(password, port), DATABASE);
  if (!(await tryLock(client, LOCKS.embeddedOwner))) {
    await client.end();
    return { url, owned: false, stop: async () => undefined };
  }
  const found = await client.query("SELECT FROM pg_database WHERE datname = $1", [DATABASE]);
  if (found.rowCount === 0) await client.query(`CREATE DATABASE ${DATABASE}`);

  let stopping = false;
  let revival = Promise.resolve();

  function watch(): void {
    client.once("end", () => {
      if (!stopping) revival = revive();
    });
  }

  async function revive(): Promise<void> {
    options.onTrouble?.("The embedded PostgreSQL went away; starting it again");
    while (!stopping) {
      try {
        // The same port, since the pools hold its address.
        client = await reach(cluster, password, port);
        await tryLock(client, LOCKS.embeddedOwner);
        return watch();
      } catch (error) {
        options.onTrouble?.(reason(error));
        await sleep(1000);
      }
    }
  }

  async function stop(): Promise<void> {
    stopping = true;
    await revival;
    await cluster.stop();
    await client.end();
  }

  watch();
  return { url, owned: true, stop };
}
