// After a failover or a network fault, an open connection can stay silent for a quarter of an hour without an error.
// A short time limit would also cut off slow statements that are making progress. So when a reply is late, the watchdog
// asks the server, over a new connection, whether it is still working on the statement.
import type { Socket } from "node:net";
import type pg from "pg";
import { errorCode } from "@/lib/infra/runtime/errors";
import { log } from "@/lib/infra/runtime/log";
import { SECOND } from "@/lib/shared/text/dates";
import { ping, readBackendStates, terminateBackends, type BackendState } from "./session.sql";

// Time is counted in ticks of a timer, so that a pause of this process is not taken for the server's silence.
const ASK_AFTER = 4;
const GIVE_UP_AFTER = 30;
const PING_AFTER = 5;
const GRACE = 2;
const TOO_MANY_CONNECTIONS = "53300";

export interface Watched {
  client: pg.Client;
  /** Unknown until the session is prepared. */
  backendId?: string;
  bytesRead: number;
  /** Ticks spent waiting for a reply, since the last sign of life. */
  waited: number;
  unused: number;
}

function socketOf({ client }: Watched): Socket {
  return client.connection.stream as Socket;
}

/** Watches the connections to one database, and closes those that have gone silent. Their queries then fail. */
export class Watchdog {
  private readonly connections = new Set<Watched>();
  /** Server processes whose connections were closed here. They may still hold locks. */
  private readonly orphans = new Set<string>();
  private timer?: NodeJS.Timeout;
  private asking = false;

  /** `connect` opens a connection that is not watched, and whose queries have a short time limit. */
  constructor(
    private readonly connect: () => Promise<pg.Client>,
    private readonly tickMs: number = SECOND,
  ) {}

  watch(client: pg.Client): Watched {
    const watched: Watched = { client, bytesRead: 0, waited: 0, unused: 0 };
    this.connections.add(watched);
    client.once("end", () => this.connections.delete(watched));
    this.timer ??= setInterval(() => this.tick(), this.tickMs).unref();
    return watched;
  }

  private tick(): void {
    if (this.connections.size === 0) {
      clearInterval(this.timer);
      this.timer = undefined;
      return;
    }
    for (const watched of this.connections) this.observe(watched);
    const late = [...this.connections].filter(({ waited }) => waited >= ASK_AFTER);
    if (this.asking || (late.length === 0 && this.orphans.size === 0)) return;
    this.asking = true;
    void this.askServer(late).finally(() => (this.asking = false));
  }

  private observe(watched: Watched): void {
    const { client } = watched;
    const { bytesRead } = socketOf(watched);
    const silent = bytesRead === watched.bytesRead;
    const awaitsReply = Reflect.get(client, "readyForQuery") === false;
    watched.bytesRead = bytesRead;
    watched.waited = silent && awaitsReply ? watched.waited + 1 : 0;
    watched.unused = silent && !awaitsReply ? watched.unused + 1 : 0;
    if (watched.waited >= GIVE_UP_AFTER) this.close(watched);
    // An unused connection is tested too, so that it is replaced before a request needs it. Not inside a transaction,
    // where a ping would defeat the server's limit on idle transactions.
    if (watched.unused >= PING_AFTER && client.getTransactionStatus() === "I")
      ping(client).catch(() => socketOf(watched).destroy());
  }

  private async askServer(late: Watched[]): Promise<void> {
    const readBefore = late.map(({ bytesRead }) => bytesRead);
    let client: pg.Client | undefined;
    try {
      client = await this.connect();
      const ids = late.flatMap(({ backendId }) => backendId ?? []);
      const states = await readBackendStates(client, ids, GRACE * this.tickMs);
      for (const [index, watched] of late.entries()) {
        if (watched.backendId && socketOf(watched).bytesRead === readBefore[index])
          this.judge(watched, states.get(watched.backendId));
      }
      const orphans = [...this.orphans];
      this.orphans.clear();
      if (orphans.length > 0) await terminateBackends(client, orphans);
    } catch (error) {
      // A full server is alive. After any other failure the late connections run on towards GIVE_UP_AFTER.
      if (errorCode(error) === TOO_MANY_CONNECTIONS) for (const watched of late) watched.waited = 0;
    } finally {
      void client?.end();
    }
  }

  private judge(watched: Watched, state: BackendState | undefined): void {
    if (state === "working") watched.waited = 0;
    // The server never got the statement, or its reply never arrived here.
    else if (state !== "transferring") this.close(watched);
  }

  private close(watched: Watched): void {
    if (!this.connections.delete(watched)) return;
    log.warn("A database connection stopped answering and was closed");
    if (watched.backendId) this.orphans.add(watched.backendId);
    // With a system error's code, Prisma and Herald treat it like any other lost connection: as worth a retry.
    const details = { code: "ETIMEDOUT", syscall: "read", errno: -110 };
    socketOf(watched).destroy(Object.assign(new Error("The database connection stopped answering."), details));
  }
}
