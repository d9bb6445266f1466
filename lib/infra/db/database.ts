import { AsyncLocalStorage } from "node:async_hooks";
import { PrismaPg } from "@prisma/adapter-pg";
import pg, { type PoolClient } from "pg";
import { PrismaClient, type Prisma } from "@/lib/generated/prisma/client";
import { SECOND } from "@/lib/shared/text/dates";
import { log } from "@/lib/infra/runtime/log";
import { OperatorError, settings } from "@/lib/infra/runtime/settings";
import { singleton } from "@/lib/infra/runtime/singleton";
import { connectionOptions, setUpConnection } from "./connection";

/** Prisma, inside a transaction or not. */
export type Db = Prisma.TransactionClient;

const open = singleton<{ pool?: pg.Pool; prisma?: PrismaClient }>("database", () => ({}));

export function databaseUrl(): string {
  const url = settings().databaseUrl;
  if (!url) throw new OperatorError("Set DATABASE_URL, or use `herald start`, which brings its own database.");
  return url;
}

function createPool(url: string): pg.Pool {
  return new pg.Pool({
    ...connectionOptions(url),
    max: 16,
    pipeline: true,
    idleTimeoutMillis: 60 * SECOND,
    onConnect(client) {
      // A connection lost between two statements would otherwise end the process; the next statement reports it.
      client.on("error", () => undefined);
      return setUpConnection(client as pg.Client, url);
    },
  }).on("error", (err) => log.warn({ err }, "An idle database connection was lost"));
}

export function pool(): pg.Pool {
  return (open.pool ??= createPool(databaseUrl()));
}

/** Where the adapter leaves the connection of the transaction that is beginning, for `inTransaction`. */
export const startingTransaction = singleton("transactions", () => new AsyncLocalStorage<{ client?: PoolClient }>());

/** Prisma has no way to run a statement of `pg` in one of its transactions, so this adapter shares the connection. */
class SharingAdapter extends PrismaPg {
  override async connect(): ReturnType<PrismaPg["connect"]> {
    const adapter = await super.connect();
    const start = adapter.startTransaction.bind(adapter);
    adapter.startTransaction = async (isolationLevel) => {
      const transaction = await start(isolationLevel);
      const started = startingTransaction.getStore();
      if (started) started.client = Reflect.get(transaction, "client") as PoolClient;
      return transaction;
    };
    return adapter;
  }
}

export function db(): PrismaClient {
  return (open.prisma ??= new PrismaClient({ adapter: new SharingAdapter(pool()) }));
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
