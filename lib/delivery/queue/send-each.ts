import { setTimeout as sleep } from "node:timers/promises";
import { presentWithPayloads } from "@/lib/core/events/present";
import { SECOND } from "@/lib/shared/text/dates";
import type { Channel } from "./channel";
import { claim, release } from "./queue.sql";
import { recordResults, type Tried } from "./results";

const BATCH = 200;
const AT_ONCE = 16;
/** No request starts later than this into a round, which keeps it within its lease and lets live news overtake. */
const ROUND_MS = SECOND;
/** A replay waits this long for the one before it, so that a quick receiver gets them strictly in order. */
const REPLAY_GAP_MS = 50;

/** One round for a destination that takes a request per event. False when nothing was due. */
export async function sendEach(channel: Channel, stopping: AbortSignal): Promise<boolean> {
  const claimed = await claim(channel.destination.id, BATCH);
  if (claimed.length === 0) return false;
  const events = await presentWithPayloads(claimed.map(({ event }) => event));
  const closesAt = Date.now() + ROUND_MS;
  const round: Tried[] = [];
  const inFlight = new Set<Promise<void>>();
  let throttled = false;

  for (const [index, delivery] of claimed.entries()) {
    if (inFlight.size >= AT_ONCE) await Promise.race(inFlight);
    const event = events[index];
    if (!event || throttled || stopping.aborted || Date.now() > closesAt) break;
    const notice = { id: delivery.id, occasion: delivery.origin, requestedBy: delivery.requestedBy ?? undefined };
    const request = channel.send({ ...notice, events: [event] }).then((sent) => {
      throttled ||= sent.retryAfterMs !== undefined;
      round.push({ deliveries: [delivery], sent });
      inFlight.delete(request);
    });
    inFlight.add(request);
    if (delivery.priority > 0) await Promise.race([request, sleep(REPLAY_GAP_MS)]);
  }

  await Promise.all(inFlight);
  await recordResults(channel.destination, round);
  await release(claimed.slice(round.length));
  return true;
}
