import { setTimeout as sleep } from "node:timers/promises";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { inTransaction } from "@/lib/infra/db/transaction";
import { SECOND } from "@/lib/shared/text/dates";
import { BurstDetector } from "./burst";
import { openChannel, type Channel } from "./channel";
import { oneAtATime } from "./one-at-a-time";
import { skipPending } from "./pending";
import { destinationsWithWork } from "./queue.sql";
import { sendEach } from "./send-each";
import { sendPaced } from "./send-paced";

/** Read again for every round, so that an edit takes effect in the middle of a backlog. */
async function readyChannel(id: string, stopping: AbortSignal): Promise<Channel | undefined> {
  const channel = stopping.aborted ? undefined : await openChannel(id);
  if (!channel) return undefined;
  const { destination } = channel;
  if (!destination.enabled) await inTransaction((tx) => skipPending(tx, destination));
  const held = destination.heldUntil !== null && destination.heldUntil > new Date();
  return destination.enabled && !held ? channel : undefined;
}

/** Destinations that share a mail server or a chat URL send one after another, so that it gets one connection. */
async function drainPaced(id: string, key: string, stopping: AbortSignal): Promise<boolean> {
  const burst = new BurstDetector();
  for (let worked = false; ; worked = true) {
    const pauseMs = await oneAtATime(key, async () => {
      const channel = await readyChannel(id, stopping);
      if (!channel || !("key" in channel.limit) || channel.limit.key !== key) return undefined;
      return sendPaced(channel, channel.limit, burst);
    });
    if (pauseMs === undefined) return worked;
    await sleep(pauseMs, undefined, { signal: stopping }).catch(() => undefined);
  }
}

/** Sends until nothing is due, and says whether anything was. */
async function drain(id: string, stopping: AbortSignal): Promise<boolean | undefined> {
  for (let worked = false; ; worked = true) {
    const channel = await readyChannel(id, stopping);
    if (!channel) return worked;
    const { limit } = channel;
    // Without the lease, two workers would each take a part of one digest.
    if ("key" in limit)
      return withLease(`send to ${id}`, (lost) => drainPaced(id, limit.key, AbortSignal.any([stopping, lost])));
    if (!(await sendEach(channel, limit.atOnce, stopping))) return worked;
  }
}

/** Each destination with work is drained beside the others, so that a slow one delays only itself. */
export const sendDeliveries: Task = {
  name: "send deliveries",
  everyMs: SECOND,
  wakeOn: ["deliveries"],
  async run({ spawn, wake, stopping }) {
    for (const id of await destinationsWithWork()) {
      // A signal that came as the drain was ending would otherwise wait for the next second.
      spawn(id, async () => (await drain(id, stopping)) && wake());
    }
  },
};
