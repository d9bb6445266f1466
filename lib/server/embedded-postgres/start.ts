// Two servers on one folder destroy the database, and a pid says nothing about a process in another container. So two
// file locks decide. The Herald process that holds `herald.lock` is the owner: it alone starts and stops the server.
// The server's own processes hold `postgres.lock`, so a server that has outlived its owner is still known to be running.
import type { ChildProcess } from "node:child_process";
import { closeSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { connect, databaseAt } from "@/lib/infra/db/connection";
import { LOCKS, tryLock } from "@/lib/infra/db/locks.sql";
import { errorCode, reason } from "@/lib/infra/runtime/errors";
import { OperatorError } from "@/lib/infra/runtime/settings";
import { MINUTE, SECOND } from "@/lib/shared/text/dates";
import { freePort } from "../ports";
import { readOrCreateSecret, readSecret } from "../secrets/files";
import { Cluster, SUPERUSER } from "./cluster";
import { tryLockFile } from "./file-lock";
import { createDatabaseIfMissing } from "./server.sql";

const DATABASE = "herald";
const MAX_LAUNCHES = 5;
/** Long enough for crash recovery on a slow disk. */
const START_TIMEOUT_MS = 10 * MINUTE;
const WRONG_PASSWORD = "28P01";
/** The server is starting, recovering or stopping. */
const NOT_READY = "57P03";

export interface EmbeddedPostgres {
  url: string;
  /** False when another Herald process runs this server. `stop` then leaves it running. */
  owned: boolean;
  stop(): Promise<void>;
}

interface Options {
  durable?: boolean;
  /** How long to try a server that is running but takes no connection from here. */
  unreachableMs?: number;
  /** Called when the server has stopped unexpectedly, and for each failure to start it again. */
  onTrouble?: (message: string) => void;
}

function address(password: string, port: number): string {
  return `postgresql://${SUPERUSER}:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres`;
}

function lostPassword(folder: string): OperatorError {
  return new OperatorError(
    `Put back ${path.join(folder, "database-password")}: the embedded database does not open without the original.`,
  );
}

/** Connects to the port in the pid file, if the server there really runs on this cluster's files. */
async function tryConnect(cluster: Cluster, password: string): Promise<pg.Client | "not ready" | undefined> {
  const port = cluster.notedPort();
  if (!port) return undefined;
  let client: pg.Client | undefined;
  try {
    client = await connect(address(password, port));
    if (await cluster.isServedBy(client)) return client;
  } catch (error) {
    if (errorCode(error) === NOT_READY) return "not ready";
    // With no server on this folder, the refusal came from another server that has taken the port.
    if (errorCode(error) === WRONG_PASSWORD && cluster.mayBeRunning()) throw lostPassword(cluster.folder);
  }
  await client?.end();
  return undefined;
}

/** Connects to the cluster's server. If none is running and `becomeOwner` succeeds, it starts one. */
async function connectOrLaunch(
  cluster: Cluster,
  password: string,
  becomeOwner: () => boolean,
  { unreachableMs = 15 * SECOND, port }: Options & { port?: number },
): Promise<pg.Client> {
  let child: ChildProcess | undefined;
  let launches = 0;
  let lastProgress = Date.now();
  for (const deadline = Date.now() + START_TIMEOUT_MS; Date.now() < deadline; await sleep(25)) {
    const isOwner = becomeOwner();
    if (isOwner && !cluster.exists()) await cluster.create(password);
    const result = await tryConnect(cluster, password);
    if (typeof result === "object") return result;
    if (result === "not ready" || !cluster.exists() || (child?.exitCode === null && child.signalCode === null)) {
      lastProgress = Date.now();
    } else if (isOwner && !cluster.isLocked()) {
      if (launches === MAX_LAUNCHES) break;
      await sleep(launches++ * 300);
      child = cluster.launch(port ?? (await freePort()));
      lastProgress = Date.now();
    } else if (Date.now() - lastProgress > unreachableMs) {
      throw new OperatorError(
        `Run this command where Herald is running (for a container, with \`docker exec\`), or stop Herald first: the database in ${cluster.folder} is in use and cannot be reached from here.`,
      );
    }
  }
  throw cluster.failure();
}

/** Starts the server again whenever `first` loses it. Returns a function that stops it permanently. */
function supervise(
  cluster: Cluster,
  first: pg.Client,
  reconnect: () => Promise<pg.Client>,
  { onTrouble }: Options,
): () => Promise<void> {
  let client = first;
  let stopping = false;
  let restarting = Promise.resolve();

  function watch(): void {
    client.once("end", () => {
      if (!stopping) restarting = restart();
    });
  }

  async function restart(): Promise<void> {
    onTrouble?.("The embedded PostgreSQL stopped answering; starting it again");
    while (!stopping) {
      try {
        client = await reconnect();
        await tryLock(client, LOCKS.embeddedOwner);
        return watch();
      } catch (error) {
        onTrouble?.(reason(error));
        await sleep(SECOND);
      }
    }
  }

  watch();
  return async () => {
    stopping = true;
    await restarting;
    await cluster.stop().finally(() => client.end());
  };
}

/** Opens the PostgreSQL in `folder`, creating it the first time. If another process runs it, that server is used. */
export async function startEmbeddedPostgres(folder: string, options: Options = {}): Promise<EmbeddedPostgres> {
  const cluster = new Cluster(folder, options.durable ?? true);
  if (cluster.exists() && !readSecret(folder, "database-password")) throw lostPassword(folder);
  const password = readOrCreateSecret(folder, "database-password");

  let ownerLock: number | undefined;
  const becomeOwner = (): boolean => (ownerLock ??= tryLockFile(path.join(folder, "herald.lock"))) !== undefined;
  function release(): void {
    if (ownerLock !== undefined) closeSync(ownerLock);
    ownerLock = undefined;
  }

  try {
    const client = await connectOrLaunch(cluster, password, becomeOwner, options);
    const { port } = client;
    const url = databaseAt(address(password, port), DATABASE);
    // Release 0.1.0 takes no file lock, and marks itself as the owner by this advisory lock alone.
    if (ownerLock === undefined || !(await tryLock(client, LOCKS.embeddedOwner))) {
      release();
      await client.end();
      return { url, owned: false, stop: async () => undefined };
    }
    await createDatabaseIfMissing(client, DATABASE);
    // The same port, since the pools hold its address.
    const reconnect = (): Promise<pg.Client> => connectOrLaunch(cluster, password, becomeOwner, { ...options, port });
    const stop = supervise(cluster, client, reconnect, options);
    return { url, owned: true, stop: () => stop().finally(release) };
  } catch (error) {
    release();
    throw error;
  }
}
