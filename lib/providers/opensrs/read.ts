import { decodeText } from "@/lib/infra/text/decode";
import { UnreadableError } from "../errors";
import { objectOf, readJson, textOf, type JsonObject } from "../shared/payload";
import { decodeEnvelope } from "./xml";

/** An empty queue may leave `events` out, or give an empty list or an empty item. */
export function eventsOf(attributes: JsonObject): unknown[] {
  const { events = "" } = attributes;
  if (Array.isArray(events)) return events;
  if (typeof events === "string") return events.trim() ? [events] : [];
  const entries = Object.entries(objectOf(events));
  return entries.every(([key]) => /^\d+$/.test(key)) ? entries.map(([, event]) => event) : [events];
}

function readEnvelope(xml: string): unknown[] {
  const reply = objectOf(decodeEnvelope(xml));
  const attributes = objectOf(reply.attributes);
  if (textOf(reply.is_success) === "0") throw new UnreadableError("This is an OpenSRS error reply, with no events.");
  const polled = textOf(reply.object)?.toUpperCase() === "EVENT" && "total" in attributes;
  if (!polled && !("events" in attributes)) throw new UnreadableError("This OpenSRS XML is not a reply to a poll.");
  return eventsOf(attributes);
}

/** JSON, as in queue items, emails and webhooks; or poll replies in XML, one after another. */
export function read(body: Buffer): unknown[] {
  const text = decodeText(body).trim();
  if (!text.startsWith("<")) return readJson(body);
  const [first = "", ...others] = text.split("</OPS_envelope>");
  return [first, ...others.filter((part) => part.includes("<OPS_envelope"))].flatMap(readEnvelope);
}
