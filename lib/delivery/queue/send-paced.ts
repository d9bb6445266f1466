import type { Notice, NotifiedEvent, Occasion, SharedPace } from "@/lib/delivery/channels/types";
import { severityOf } from "@/lib/delivery/channels/problem-wording";
import { sha256 } from "@/lib/infra/runtime/crypto";
import type { BurstDetector } from "./burst";
import type { Channel } from "./channel";
import { claim, keepOnly } from "./claim";
import { loadEvents, loadListedEvents } from "./load-events";
import { takeAllowance } from "./pace.sql";
import { release, type Claimed } from "./queue.sql";
import { recordResults } from "./results";

const LARGEST_GROUP = 2000;

type Message = Omit<Notice, "timeZone">;

function occasionOf({ origin, severity, reason }: Claimed, schedule: string): Occasion {
  const sentAtOnce = severity === "critical" || reason === "notified" || reason === "last_resort";
  return origin === "live" && schedule !== "instant" && !sentAtOnce ? "digest" : origin;
}

/** Undefined if the events have been deleted. */
function messageFor(
  deliveries: Claimed[],
  loaded: Map<string, NotifiedEvent>,
  occasion: Occasion,
): Message | undefined {
  const [first, ...later] = deliveries;
  const [event, ...others] = deliveries
    .flatMap(({ eventId }) => loaded.get(eventId) ?? [])
    .sort((a, b) => Date.parse(a.occurredAt) - Date.parse(b.occurredAt));
  if (!first || !event) return undefined;
  // Mail programs drop a repeated id, so a group that has grown since its last try needs a new one.
  const id = later.length === 0 ? first.id : `grp_${sha256(deliveries.map((one) => one.id).join()).slice(0, 32)}`;
  return { id, events: [event, ...others], occasion, requestedBy: first.requestedBy ?? undefined };
}

/** All of a group, unless one message cannot list all its critical events: then as many of those as it can list. */
function withoutHiddenCritical(channel: Channel, group: Claimed[], message: Message): Claimed[] {
  const critical = message.events.filter((event) => severityOf(event) === "critical");
  const listed = critical.length > 1 ? channel.countListed(message) : critical.length;
  if (critical.length <= listed) return group;
  const fitting = new Set(critical.slice(0, listed).map(({ id }) => id));
  return group.filter(({ eventId }) => fitting.has(eventId));
}

/** A row of messages that are sent alone could hold up a critical event for minutes, so it overtakes them. */
function nextToSend(claimed: Claimed[]): Claimed | undefined {
  const [oldest] = claimed;
  return oldest?.sentAlone ? (claimed.find(({ severity }) => severity === "critical") ?? oldest) : oldest;
}

/** Sends one message, if the rate limit allows. Gives how long to wait before the next, or undefined if nothing was due. */
export async function sendPaced(
  channel: Channel,
  limit: SharedPace,
  burst: BurstDetector,
): Promise<number | undefined> {
  const { destination, readByPeople } = channel;
  const claimed = await claim(destination, readByPeople ? LARGEST_GROUP : 1);
  const first = nextToSend(claimed);
  if (!first) return undefined;
  const waitMs = await takeAllowance(limit);
  if (waitMs > 0) {
    await release(claimed);
    burst.markThrottled();
    return waitMs;
  }

  const occasion = occasionOf(first, destination.schedule);
  const alike = claimed.filter(
    (other) =>
      !other.sentAlone &&
      occasionOf(other, destination.schedule) === occasion &&
      other.requestedBy === first.requestedBy,
  );
  const grouped = !first.sentAlone && (occasion === "digest" || burst.isBurst(alike.length));
  const group = await keepOnly(claimed, grouped ? alike : [first]);
  const load = group.length > 1 ? loadListedEvents : loadEvents;
  const events = await load(group.map(({ eventId }) => eventId));
  const whole = messageFor(group, events, occasion);
  const deliveries = await keepOnly(group, whole ? withoutHiddenCritical(channel, group, whole) : []);
  const message = messageFor(deliveries, events, occasion);
  if (!message) return 0;

  await recordResults(destination, [{ deliveries, sent: await channel.send(message) }]);
  // Critical events that did not fit follow as soon as the rate limit allows.
  if (!readByPeople || deliveries.length < group.length) return 0;
  burst.countMessage(deliveries.length);
  return burst.pauseMs;
}
