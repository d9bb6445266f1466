import type { PoolClient, QueryConfig, QueryResult, QueryResultRow } from "pg";
import { DAY, SECOND } from "@/lib/shared/text/dates";
import { db, startingTransaction, type Db } from "./database";

/** Runs hand-written SQL: the pool, a connection or a transaction. */
export interface Queryable {
  query<Row extends QueryResultRow = QueryResultRow>(
    sql: string | QueryConfig,
    values?: unknown[],
  ): Promise<QueryResult<Row>>;
}

/** Prisma and hand-written SQL on one connection, so that a change, its events and its audit entry commit together. */
export interface Transaction extends Db, Queryable {
  /**
   * Sends a statement and does not wait for it, so that PostgreSQL and Node work at the same time. Later statements
   * run after it. If it fails, the transaction fails with its error.
   */
  queueWrite(sql: string, values: unknown[]): void;
}

// Prisma's own time limit would roll back and release the connection while hand-written SQL still uses it.
const LIMITS = { maxWait: 10 * SECOND, timeout: DAY };

async function runOn<Result>(
  prisma: Db,
  client: PoolClient,
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  const queued: Promise<Error | undefined>[] = [];
  const failedWrite = async (): Promise<Error | undefined> => (await Promise.all(queued)).find(Boolean);
  let ended = false;
  const query: Transaction["query"] = (sql, values) => {
    if (ended) throw new Error("The transaction has ended.");
    return client.query(sql, values);
  };
  const queueWrite: Transaction["queueWrite"] = (sql, values) => {
    queued.push(
      query(sql, values).then(
        () => undefined,
        (error: Error) => error,
      ),
    );
  };
  try {
    const tx = Object.create(prisma, { query: { value: query }, queueWrite: { value: queueWrite } }) as Transaction;
    const result = await work(tx);
    const failure = await failedWrite();
    if (failure) throw failure;
    return result;
  } catch (error) {
    // Whatever followed a failed write says only that the transaction is aborted.
    throw (await failedWrite()) ?? error;
  } finally {
    ended = true;
  }
}

/** Commits if `work` succeeds, and rolls back if it throws. */
export function inTransaction<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
  const started: { client?: PoolClient } = {};
  return startingTransaction.run(started, () =>
    db().$transaction((prisma) => {
      if (!started.client) throw new Error("Prisma began a transaction without telling which connection it uses.");
      return runOn(prisma, started.client, work);
    }, LIMITS),
  );
}
