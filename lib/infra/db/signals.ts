import pg from "pg";
import { SECOND } from "@/lib/shared/text/dates";
import { connectionOptions, setUpConnection } from "./connection";
import { databaseUrl, pool } from "./database";
import { LISTEN, NOTIFY } from "./signals.sql";
import type { Transaction } from "./transaction";
import { log } from "@/lib/infra/runtime/log";
import { singleton } from "@/lib/infra/runtime/singleton";

export const TOPICS = [
  "messages",
  "events",
  "deliveries",
  "connections",
  "destinations",
  "domains",
  "replays",
  "people",
  "imports",
  "registry",
  "checks",
  "retention",
] as const;
export type Topic = (typeof TOPICS)[number];

/** A hint that something changed, for workers and open pages. The tables are the truth, so a lost one only delays. */
export interface Signal {
  topic: Topic;
  /** Left out where it may concern any workspace. */
  workspaceId?: string;
}

/** Tells every process. Given a transaction, it does so when that commits, and there is nothing to wait for. */
export function signal(topic: Topic, workspaceId: string, tx: Transaction): void;
export function signal(topic: Topic, workspaceId: string): Promise<unknown>;
export function signal(topic: Topic, workspaceId: string, tx?: Transaction): Promise<unknown> | void {
  const statement: [string, string[]] = [NOTIFY, [`${topic} ${workspaceId}`]];
  return tx ? tx.queueWrite(...statement) : pool().query(...statement);
}

type Listener = (signal: Signal) => void;

const state = singleton<{ listeners: Set<Listener>; client?: pg.Client }>("signals", () => ({ listeners: new Set() }));

function announce(signal: Signal): void {
  for (const listener of state.listeners) listener(signal);
}

function listen(): void {
  if (state.client || state.listeners.size === 0) return;
  const url = databaseUrl();
  const client = (state.client = new pg.Client(connectionOptions(url)));
  const lost = (err: unknown): void => {
    if (state.client !== client) return;
    log.debug({ err }, "Lost the connection that listens for changes; reconnecting");
    state.client = undefined;
    client.end().catch(() => undefined);
    setTimeout(listen, SECOND).unref();
  };
  client.on("error", lost).on("notification", ({ payload = "" }) => {
    const [topic, workspaceId] = payload.split(" ");
    announce({ topic: topic as Topic, workspaceId });
  });
  client
    .connect()
    .then(() => setUpConnection(client, url))
    .then(() => client.query(LISTEN))
    // Anything may have changed while nobody listened.
    .then(() => TOPICS.forEach((topic) => announce({ topic })), lost);
}

/** Calls `listener` for every signal until the returned function is called. */
export function onSignal(listener: Listener): () => void {
  state.listeners.add(listener);
  listen();
  return () => {
    state.listeners.delete(listener);
    if (state.listeners.size > 0) return;
    state.client?.end().catch(() => undefined);
    state.client = undefined;
  };
}
