import { randomBytes } from "node:crypto";
import type pg from "pg";
import { clientWith, until, type Call } from "@/lib/server/demo/client";
import { freePort } from "@/lib/server/ports";
import { connect, databaseAt, withClient } from "@/lib/infra/db/connection";
import { startEmbeddedPostgres } from "@/lib/server/embedded-postgres/start";
import { MINUTE } from "@/lib/shared/text/dates";
import { startHerald, type Herald, type StartOptions } from "@/tests/support/process";
import { makeComposer, CONFIGS, type Compose, type Sender } from "./webhooks";

export const PATIENCE = 15 * MINUTE;
export const OWNER = { email: "bench@example.com", password: "a password for the benchmark" };

/** The built product on a new database of its own, set up through its API. */
export interface Harness {
  herald: Herald;
  databaseUrl: string;
  database: pg.Client;
  call: Call;
  /** Starts it again on the same port, with or without a worker. */
  restart(role: "all" | "web"): Promise<void>;
  /** Another process on the same database. */
  startWorker(): Promise<Herald>;
  connect(sender: Sender): Promise<{ id: string; path: string; compose: Compose }>;
  count(rows: string): Promise<number>;
  /** Waits until every message is read, and fails unless there is one event for each 200 given so far. */
  expectEvents(accepted: number): Promise<void>;
}

export const ENV = { SECRET_KEY: "a-key-for-the-benchmark-only", SETUP_TOKEN: "bench" };

/** Starts Herald on an empty database, the embedded one unless `options.env` names another, and sets it up. */
export async function startHarness(options: StartOptions): Promise<Harness> {
  const env: Record<string, string> = { ...ENV, ...options.env };
  const port = await freePort();
  const herald = await startHerald({ ...options, env, port });
  const databaseUrl = env.DATABASE_URL ?? (await startEmbeddedPostgres(herald.dataDir)).url;
  const database = await connect(databaseUrl);
  const { apiKey } = await clientWith(herald.url)("POST /api/setup", {
    body: { ...OWNER, token: "bench", workspace: "Benchmark", createApiKey: true },
  });

  const harness: Harness = {
    herald,
    databaseUrl,
    database,
    call: clientWith(herald.url, { authorization: `Bearer ${apiKey}` }),
    async restart(role) {
      await harness.herald.dispose();
      harness.herald = await startHerald({ env, port, args: ["start", "--role", role] });
    },
    startWorker: () => startHerald({ env, args: ["start", "--role", "worker"] }),
    async connect(provider) {
      const { id, webhookUrl = "" } = await harness.call("POST /api/v1/connections", {
        body: { provider, name: provider, config: CONFIGS[provider] },
      });
      const path = new URL(webhookUrl).pathname;
      return { id, path, compose: await makeComposer(provider, path) };
    },
    count: (rows) => countRows(database, rows),
    async expectEvents(accepted) {
      await untilProcessed(harness);
      const stored = await harness.count(`"Event" WHERE source = 'webhook'`);
      if (stored !== accepted)
        throw new Error(`Herald answered 200 to ${accepted} webhooks and holds ${stored} events.`);
    },
  };
  return harness;
}

export async function withHarness<Result>(
  serverUrl: string,
  work: (harness: Harness) => Promise<Result>,
  extraEnv: Record<string, string> = {},
): Promise<Result> {
  const name = `bench_${randomBytes(4).toString("hex")}`;
  await withClient(serverUrl, (admin) => admin.query(`CREATE DATABASE ${name}`));
  const harness = await startHarness({ env: { DATABASE_URL: databaseAt(serverUrl, name), ...extraEnv } });
  try {
    return await work(harness);
  } finally {
    await harness.herald.dispose();
    await harness.database.end();
    await withClient(serverUrl, (admin) => admin.query(`DROP DATABASE ${name} WITH (FORCE)`));
  }
}

export function untilProcessed({ count }: Harness): Promise<void> {
  const next = `(SELECT FROM "Message" WHERE status = 'pending' ORDER BY history DESC LIMIT 1) AS next`;
  return until("the messages to be read", async () => (await count(next)) === 0, PATIENCE);
}

export async function countRows(database: pg.ClientBase, rows: string): Promise<number> {
  return Number((await database.query<{ count: string }>(`SELECT count(*) FROM ${rows}`)).rows[0]?.count);
}
