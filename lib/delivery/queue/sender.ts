import { setTimeout as sleep } from "node:timers/promises";
import { withLease } from "@/lib/infra/jobs/lease";
import type { Task } from "@/lib/infra/jobs/task";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { SECOND } from "@/lib/shared/text/dates";
import { openChannel, type Channel } from "./channel";
import { skipPending } from "./pending";
import { destinationsWithWork } from "./queue.sql";
import { sendEach } from "./send-each";
import { Pace, sendGrouped } from "./send-grouped";

/** Read again for every round, so that an edit takes effect in the middle of a backlog. */
async function readyChannel(id: string, stopping: AbortSignal): Promise<Channel | undefined> {
  const channel = stopping.aborted ? undefined : await openChannel(id);
  if (!channel) return undefined;
  const { destination } = channel;
  if (!destination.enabled) await inTransaction((tx) => skipPending(tx, destination));
  const held = destination.heldUntil !== null && destination.heldUntil > new Date();
  return destination.enabled && !held ? channel : undefined;
}

async function drainGrouped(id: string, stopping: AbortSignal): Promise<boolean> {
  const pace = new Pace();
  for (let worked = false; ; worked = true) {
    const channel = await readyChannel(id, stopping);
    if (!channel?.groups || !(await sendGrouped(channel, pace))) return worked;
    await sleep(pace.pauseMs, undefined, { signal: stopping }).catch(() => undefined);
  }
}

/** Sends until nothing is due, and says whether anything was. */
async function drain(id: string, stopping: AbortSignal): Promise<boolean | undefined> {
  for (let worked = false; ; worked = true) {
    const channel = await readyChannel(id, stopping);
    // Two workers would each take a part of one digest.
    if (channel?.groups)
      return withLease(`send to ${id}`, (lost) => drainGrouped(id, AbortSignal.any([stopping, lost])));
    if (!channel || !(await sendEach(channel, stopping))) return worked;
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
