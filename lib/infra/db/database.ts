import { PrismaPg } from "@prisma/adapter-pg";
import pg, { type PoolClient } from "pg";
import { PrismaClient, type Prisma } from "@/lib/generated/prisma/client";
import { SECOND } from "@/lib/shared/text/dates";
import { log } from "@/lib/infra/runtime/log";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";
import { singleton } from "@/lib/infra/runtime/singleton";

/** Prisma, inside a transaction or not. */
export type Db = Prisma.TransactionClient;

const open = singleton<{ pool?: pg.Pool; prisma?: PrismaClient }>("database", () => ({}));

export function connectionOptions(): pg.ClientConfig {
  const { databaseUrl } = settings();
  if (!databaseUrl) throw new OperatorError("Set DATABASE_URL, or use `herald start`, which brings its own database.");
  return {
    connectionString: databaseUrl,
    // Prisma's adapter reads instants as UTC. Compiling a query costs more than any of Herald's take to run.
    options: "-c timezone=UTC -c jit=off",
    application_name: "herald",
    connectionTimeoutMillis: 10 * SECOND,
    keepAlive: true,
  };
}

export function pool(): pg.Pool {
  return (open.pool ??= new pg.Pool({ ...connectionOptions(), max: 16, pipeline: true, idleTimeoutMillis: 60 * SECOND })
    .on("error", (err) => log.warn({ err }, "An idle database connection was lost"))
    // A connection lost between two statements would otherwise end the process; the next statement reports it.
    .on("connect", (client) => client.on("error", () => undefined)));
}

export function db(): PrismaClient {
  return (open.prisma ??= new PrismaClient({
    adapter: new PrismaPg(pool()),
    transactionOptions: { maxWait: 10 * SECOND, timeout: 60 * SECOND },
  }));
}

/** By open transaction, the outcome of each `write`: what it failed with, if it did. */
const writes = singleton("writes", () => new WeakMap<PoolClient, Promise<Error | undefined>[]>());

/**
 * Sends a statement within `inTransaction` and does not wait, so that PostgreSQL and Node work at the same time.
 * Later statements run after it. If it fails, so does the transaction, with its error.
 */
export function queueWrite(client: PoolClient, sql: string, values: unknown[]): void {
  const sent = writes.get(client);
  if (!sent) throw new Error("A write needs an open transaction.");
  sent.push(
    client.query(sql, values).then(
      () => undefined,
      (error: Error) => error,
    ),
  );
}

/** A transaction for hand-written SQL. */
export async function inTransaction<Result>(work: (client: PoolClient) => Promise<Result>): Promise<Result> {
  const client = await pool().connect();
  const sent: Promise<Error | undefined>[] = [];
  const failedWrite = async (): Promise<Error | undefined> => (await Promise.all(sent)).find(Boolean);
  writes.set(client, sent);
  let broken = false;
  try {
    await client.query("BEGIN");
    const result = await work(client);
    const failure = await failedWrite();
    if (failure) throw failure;
    await client.query("COMMIT");
    return result;
  } catch (error) {
    await client.query("ROLLBACK").catch(() => (broken = true));
    // Whatever followed a failed write says only that the transaction is aborted.
    throw (await failedWrite()) ?? error;
  } finally {
    writes.delete(client);
    client.release(broken);
  }
}

export async function closeDatabase(): Promise<void> {
  const { pool, prisma } = open;
  open.pool = open.prisma = undefined;
  await prisma?.$disconnect();
  await pool?.end();
}

/** For Prisma's `contains` and SQL's LIKE, which would read `%` and `_` as wildcards. */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, "\\$&");
}
