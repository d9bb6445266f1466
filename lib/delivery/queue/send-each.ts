import { setTimeout as sleep } from "node:timers/promises";
import { SECOND } from "@/lib/shared/text/dates";
import type { Channel } from "./channel";
import { claim, keepOnly } from "./claim";
import { loadEvents } from "./load-events";
import { release } from "./queue.sql";
import { recordResults, type Tried } from "./results";
import { countWithinWeight } from "./weight.sql";

const BATCH = 200;
/** No request starts later than this into a round, which keeps it within its lease and lets live news overtake. */
const ROUND_MS = SECOND;
/** A replay waits this long for the one before it, so that a quick receiver gets them strictly in order. */
const REPLAY_GAP_MS = 50;

/** One round for a destination that takes a request per event. False when nothing was due. */
export async function sendEach(channel: Channel, atOnce: number, stopping: AbortSignal): Promise<boolean> {
  const due = await claim(channel.destination, BATCH);
  if (due.length === 0) return false;
  const eventIds = due.map(({ eventId }) => eventId);
  const count = await countWithinWeight(eventIds, channel.destination.kind === "passthrough" ? "message" : "payload");
  const claimed = await keepOnly(due, due.slice(0, count));
  const events = await loadEvents(eventIds.slice(0, count));
  const closesAt = Date.now() + ROUND_MS;
  const round: Tried[] = [];
  const inFlight = new Set<Promise<void>>();
  let mustStop = false;

  for (const delivery of claimed) {
    if (inFlight.size >= atOnce) await Promise.race(inFlight);
    const event = events.get(delivery.eventId);
    if (!event || mustStop || stopping.aborted || Date.now() > closesAt) break;
    const notice = { id: delivery.id, occasion: delivery.origin, requestedBy: delivery.requestedBy ?? undefined };
    const request = channel.send({ ...notice, events: [event] }).then((sent) => {
      mustStop ||= sent.retryAfterMs !== undefined || sent.gone === true;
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
