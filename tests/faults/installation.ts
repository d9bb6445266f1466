import type { QueryResultRow } from "pg";
import { startEmbeddedPostgres } from "@/lib/server/embedded-postgres/start";
import { withClient } from "@/lib/infra/db/connection";
import { startDatabaseProxy } from "../support/database-proxy";
import {
  canMakeContainers,
  launch,
  launchInContainer,
  postgresPid,
  removeDataDir,
  startHerald,
  temporaryFolder,
  type StartOptions,
} from "../support/process";
import { afterRun, until } from "./waiting";

export const TOPOLOGIES = {
  single: { roles: ["all"], description: "one process with its embedded PostgreSQL" },
  cluster: {
    roles: ["web", "web", "worker", "worker"],
    description: "two web and two worker processes on one outside PostgreSQL",
  },
};
export type Topology = keyof typeof TOPOLOGIES;
export type Installation = Awaited<ReturnType<typeof install>>;

function folder() {
  const made = temporaryFolder();
  afterRun(() => removeDataDir(made));
  return made;
}

/** A Herald process that can be killed and started again in the same place. Any other end is noted in `crashes`. */
async function startProcess(role: string, options: StartOptions, crashes: string[]) {
  const args = role === "all" ? ["start"] : ["start", "--role", role];
  let expected = false;

  async function start(port?: number) {
    const started = await startHerald({ ...options, args, port });
    expected = false;
    void started.exited.then((code) => {
      if (!expected) crashes.push(`${role} ended with code ${code}: ${started.output().slice(-1000)}`);
    });
    return started;
  }

  function stop(signal: NodeJS.Signals) {
    expected = true;
    return herald.stop(signal);
  }

  let herald = await start();
  afterRun(() => stop("SIGKILL"));
  return {
    role,
    url: herald.url,
    setupToken: herald.setupToken,
    kill: () => stop("SIGKILL"),
    restart: async () => void (herald = await start(herald.port)),
  };
}

/** Starts the built product. In a cluster it is the run, and not Herald, that keeps PostgreSQL going. */
export async function install(topology: Topology, smtpUrl: string) {
  const databaseDir = folder();
  const outside = topology === "cluster" ? await startEmbeddedPostgres(databaseDir) : undefined;
  if (outside) afterRun(outside.stop);
  const proxy = outside && (await startDatabaseProxy(outside.url));
  if (proxy) afterRun(proxy.close);
  const env = {
    SMTP_URL: smtpUrl,
    MAIL_FROM: "herald@example.com",
    SECRET_KEY: "a-key-for-the-fault-run",
    DATABASE_URL: proxy?.url ?? "",
  };
  const crashes: string[] = [];
  const processes = [];
  for (const role of TOPOLOGIES[topology].roles)
    processes.push(await startProcess(role, { env, dataDir: outside ? folder() : databaseDir }, crashes));
  const webs = processes.filter(({ role }) => role !== "worker");
  let signalled: number | undefined;

  return {
    embedded: !outside,
    processes,
    webs,
    crashes,

    signalPostgres(signal: NodeJS.Signals) {
      signalled = postgresPid(databaseDir);
      if (!signalled) throw new Error("PostgreSQL is not running.");
      process.kill(signalled, signal);
    },

    async postgresIsBack() {
      await until("a new PostgreSQL process", () => (postgresPid(databaseDir) ?? signalled) !== signalled);
      for (const { url } of webs)
        await until(`${url} to be ready`, async () => (await fetch(`${url}/api/health`).catch(() => undefined))?.ok);
    },

    /** Returns when Herald has given up every one of them. */
    async silenceConnections() {
      proxy!.silence();
      await until("Herald to close its silent connections", () => proxy!.silentCount() === 0);
    },

    /** Where namespaces cannot be made, the command runs as an ordinary second process. */
    async backUpFromSecondContainer() {
      const pid = postgresPid(databaseDir);
      const run = canMakeContainers() ? launchInContainer : launch;
      const backup = run(["backup", folder()], { ...env, DATA_DIR: databaseDir });
      if ((await backup.exited) !== 0) throw new Error(`The second container's backup failed: ${backup.output()}`);
      if (postgresPid(databaseDir) !== pid) throw new Error("The second container replaced the running PostgreSQL.");
    },

    /** Only between faults. The embedded database's port can change with each. */
    async query<Row extends QueryResultRow>(text: string) {
      const { url } = outside ?? (await startEmbeddedPostgres(databaseDir));
      return withClient(url, async (client) => (await client.query<Row>(text)).rows);
    },
  };
}
