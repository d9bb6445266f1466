import type { Occasion } from "@/lib/delivery/channels/types";
import { presentWithPayloads } from "@/lib/core/events/present";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { SECOND } from "@/lib/shared/text/dates";
import type { Channel } from "./channel";
import { claim, release, type Claimed } from "./queue.sql";
import { recordResults } from "./results";

const LARGEST_GROUP = 2000;
/** Up to this many waiting events still get a message each. */
const FEW = 3;
/** After this many messages without a lull, it is a burst however few are waiting. */
const LONG_RUN = 10;
const LONGEST_PAUSE = 30 * SECOND;

/** Spaces out the messages of one unbroken run, so that what arrives in between can be grouped. */
export class Pace {
  #messages = 0;
  /** Never less than a second, which is also what chat services allow. */
  pauseMs = SECOND;

  isBurst(waiting: number): boolean {
    return waiting > FEW || this.#messages >= LONG_RUN;
  }

  count(events: number): void {
    this.#messages += 1;
    if (this.isBurst(events)) this.pauseMs = Math.min(this.pauseMs * 2, LONGEST_PAUSE);
  }
}

function occasionOf({ origin, event }: Claimed, schedule: string): Occasion {
  return origin === "live" && schedule !== "instant" && event.severity !== "critical" ? "digest" : origin;
}

/** Sends one message to a destination that people read. False when nothing was due. */
export async function sendGrouped(channel: Channel, pace: Pace): Promise<boolean> {
  const { destination } = channel;
  const claimed = await claim(destination.id, LARGEST_GROUP);
  const [first] = claimed;
  if (!first) return false;
  const occasion = occasionOf(first, destination.schedule);
  const alike = claimed.filter(
    (other) => occasionOf(other, destination.schedule) === occasion && other.requestedBy === first.requestedBy,
  );
  const deliveries = occasion === "digest" || pace.isBurst(alike.length) ? alike : [first];
  const chosen = new Set(deliveries);
  await release(claimed.filter((delivery) => !chosen.has(delivery)));

  const rows = deliveries.map(({ event }) => event).sort((a, b) => a.occurredAt.getTime() - b.occurredAt.getTime());
  const [event, ...others] = await presentWithPayloads(rows);
  if (!event) return false;
  // Mail programs drop a repeated id, so a group that has grown since its last try needs a new one.
  const id = others.length === 0 ? first.id : `grp_${sha256(deliveries.map((one) => one.id).join()).slice(0, 32)}`;
  const sent = await channel.send({
    id,
    events: [event, ...others],
    occasion,
    requestedBy: first.requestedBy ?? undefined,
  });
  await recordResults(destination, [{ deliveries, sent }]);
  pace.count(deliveries.length);
  return true;
}
