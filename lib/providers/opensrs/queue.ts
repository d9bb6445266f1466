import { toInstant } from "@/lib/shared/text/dates";
import { objectOf, textOf } from "../shared/payload";
import type { Queue, QueueItem, QueuePage } from "../types";
import { eventsOf } from "./read";
import { attributesOf, type Answer, type SendCommand } from "./transport";

/** The most that OpenSRS shows. There is no cursor: later events appear only as earlier ones are acknowledged. */
const VISIBLE = 100;

function itemOf(event: unknown): QueueItem {
  const { event_id, event_date } = objectOf(event);
  return {
    id: textOf(event_id) ?? null,
    // A list is wrapped, or it would be read as several events.
    body: Buffer.from(JSON.stringify(Array.isArray(event) ? [event] : event)),
    occurredAt: toInstant(event_date),
  };
}

function pageOf(answer: Answer): QueuePage {
  const attributes = attributesOf(answer);
  const items = eventsOf(attributes).map(itemOf);
  return { items, total: Math.max(Number(textOf(attributes.total)) || 0, items.length) };
}

/** A reply whose one event is broken XML, kept whole so that it can be flagged and taken off the queue. */
function salvage({ body, error }: Extract<Answer, { kind: "malformed" }>): QueuePage {
  const field = (key: string): string | undefined =>
    new RegExp(`<item key=["']${key}["']>\\s*([\\w-]+)\\s*</item>`).exec(body.toString("latin1"))?.[1];
  const id = field("event_id");
  if (!id) throw error;
  return { items: [{ id, body }], total: Number(field("total")) || 1 };
}

/** The head of the queue. One event in broken XML spoils a whole reply, so the poll narrows until it is past it. */
export async function pollQueue(send: SendCommand, limit: number = VISIBLE): Promise<QueuePage> {
  const answer = await send("EVENT", "POLL", { limit: String(limit) });
  if (answer.kind !== "malformed") return pageOf(answer);
  return limit > 1 ? pollQueue(send, limit >> 1) : salvage(answer);
}

export function queueOf(send: SendCommand): Queue {
  return {
    async *waiting() {
      yield await pollQueue(send);
    },
    async ack(id) {
      const answer = await send("EVENT", "ACK", { event_id: id });
      if (answer.kind === "success") return "done";
      if (answer.error.failure === "credentials" || answer.error.failure === "rate_limit") throw answer.error;
      // No code is documented for an unknown id. An event once seen only moves forward, so if it is not in view it is gone.
      const { items, total } = await pollQueue(send);
      if (items.some((item) => item.id === id) || items.length < Math.min(total, VISIBLE)) throw answer.error;
      return "unknown";
    },
  };
}
