import { isDeepStrictEqual } from "node:util";
import { plausibleTime } from "@/lib/core/events/draft";
import { timeOfId } from "@/lib/infra/runtime/ids";
import { UnreadableError } from "@/lib/providers/errors";
import { providers } from "@/lib/providers/registry";
import type { Provider, TimelineStatement } from "@/lib/providers/types";
import { MESSAGE_SOURCES } from "@/lib/shared/model/events";
import { oneLine, storable } from "@/lib/shared/text/strings";
import { validFacts } from "./facts";
import type { EntryWithPayload, TimelineEntry } from "./timeline.sql";

/** From the payload where that is still kept, and otherwise from what the timeline has. */
function readAgain(provider: Provider, entry: EntryWithPayload): TimelineStatement {
  if (entry.payload && (MESSAGE_SOURCES as readonly string[]).includes(entry.source)) {
    try {
      const event = provider.normalise(entry.payload, entry.name);
      if (event.type === entry.type) return event;
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
    }
  }
  return provider.correctStatement?.(entry) ?? entry;
}

/** A timeline entry as this release would have written it, if that differs in what it states. */
export function correctedEntry(entry: EntryWithPayload): TimelineEntry | undefined {
  const provider = Object.values(providers).find(({ id }) => id === entry.provider);
  const read = provider ? readAgain(provider, entry) : entry;
  const facts = validFacts(read.facts);
  // An event's id was made when it was recorded, and outlives it.
  const occurredAt = plausibleTime({ ...entry, receivedAt: entry.receivedAt ?? timeOfId(entry.id) });
  const meaning = ({ category, outcome, facts: { status, mention } }: TimelineStatement): unknown[] => [
    category,
    outcome,
    status,
    mention,
  ];
  // The words stay unless the meaning has changed: they may have been written with more in view, as for a move.
  if (!isDeepStrictEqual(meaning({ ...read, facts }), meaning(entry))) {
    const { category, outcome, severity, summary } = read;
    return { ...entry, category, outcome, severity, summary: storable(oneLine(summary, 600)), facts, occurredAt };
  }
  const same = occurredAt === entry.occurredAt && isDeepStrictEqual(facts, entry.facts);
  return same ? undefined : { ...entry, facts, occurredAt };
}
