import pg from "pg";
import { singleton } from "@/lib/infra/runtime/singleton";
import { SECOND } from "@/lib/shared/text/dates";
import { prepareSession } from "./session.sql";
import { Watchdog } from "./watchdog";

const TIMEOUT_MS = 10 * SECOND;

export function urlParameters(url: string): URLSearchParams {
  return new URLSearchParams(/\?([^#]*)/.exec(url)?.[1]);
}

/** Every connection of every command is made with these options, and then passed to `setUpConnection`. */
export function connectionOptions(url: string): pg.ClientConfig {
  return {
    // `pg` treats these three modes as verify-full, and prints a long warning unless the URL says so itself.
    connectionString: urlParameters(url).has("uselibpqcompat")
      ? url
      : url.replace(/([?&]sslmode=)(prefer|require|verify-ca)\b/, "$1verify-full"),
    application_name: "herald",
    connectionTimeoutMillis: TIMEOUT_MS,
    keepAlive: true,
  };
}

async function open(options: pg.ClientConfig): Promise<pg.Client> {
  const client = new pg.Client(options);
  // A lost connection also fails the next query, which is where it is handled.
  client.on("error", () => undefined);
  await client.connect();
  return client;
}

/** A connection for a few quick questions about the server. It changes no setting, and waits 10 s for each reply. */
export function connectBriefly(url: string): Promise<pg.Client> {
  return open({ ...connectionOptions(url), query_timeout: TIMEOUT_MS });
}

const watchdogs = singleton("watchdogs", () => new Map<string, Watchdog>());

function watchdogFor(url: string): Watchdog {
  const watchdog = watchdogs.get(url) ?? new Watchdog(() => connectBriefly(url));
  watchdogs.set(url, watchdog);
  return watchdog;
}

/** Gives a new connection Herald's session settings and time limits, and has it closed if it goes silent. */
export async function setUpConnection(client: pg.Client, url: string, watchdog?: Watchdog): Promise<void> {
  const watched = (watchdog ?? watchdogFor(url)).watch(client);
  watched.backendId = await prepareSession(client);
}

/** One connection outside the pool, for work that listens, holds a session lock or comes before the pool. */
export async function connect(url: string, watchdog?: Watchdog): Promise<pg.Client> {
  const client = await open(connectionOptions(url));
  try {
    await setUpConnection(client, url, watchdog);
    return client;
  } catch (error) {
    await client.end();
    throw error;
  }
}

export async function withClient<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connect(url);
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** The address of another database on the same server. */
export function databaseAt(url: string, name: string): string {
  return Object.assign(new URL(url), { pathname: `/${name}` }).href;
}
