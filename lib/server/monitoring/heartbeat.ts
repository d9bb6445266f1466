import { pool } from "@/lib/infra/db/database";
import type { Task } from "@/lib/infra/jobs/task";
import { send } from "@/lib/infra/net/http";
import { reason } from "@/lib/infra/runtime/errors";
import { log } from "@/lib/infra/runtime/log";
import { settings } from "@/lib/infra/runtime/settings";
import { MINUTE, SECOND } from "@/lib/shared/text/dates";
import { readBacklog } from "./backlog.sql";

/** Work that has been due for longer than this is not keeping up. */
const MAX_LAG_SECONDS = 300;

/** Names the kinds of work that are behind, over the whole installation. */
async function findOverdueWork(): Promise<string[]> {
  const { pollLag, messageLag, deliveryLag } = await readBacklog(pool());
  return Object.entries({ polling: pollLag, processing: messageLag, delivery: deliveryLag })
    .filter(([, lag]) => lag > MAX_LAG_SECONDS)
    .map(([work]) => work);
}

/** Gives the cause of a failure. It never includes the URL's path or query, with which anyone could fake a heartbeat. */
async function call(url: string): Promise<string | undefined> {
  try {
    const { status } = await send({ method: "GET", url, timeoutMs: 10 * SECOND, maxBytes: 1024, truncate: true });
    return status < 300 ? undefined : `The monitor answered with status ${status}.`;
  } catch (error) {
    return reason(error);
  }
}

/** Herald cannot report its own death, so it tells an outside monitor that it is well, and the monitor notices silence. */
export const sendHeartbeat: Task = {
  name: "heartbeat",
  everyMs: MINUTE,
  async run() {
    const { heartbeatUrl } = settings();
    if (!heartbeatUrl) return;
    const overdue = await findOverdueWork();
    if (overdue.length > 0) return log.warn({ overdue }, "HEARTBEAT_URL was not called, because work is overdue");
    const cause = await call(heartbeatUrl);
    if (cause) log.warn({ cause }, "The call to HEARTBEAT_URL failed");
  },
};
