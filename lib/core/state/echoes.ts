import { DAY } from "@/lib/shared/text/dates";
import type { HoldingState } from "./holding";
import { follows, type Observation } from "./observations";
import type { DomainState } from "./state";
import type { Statement } from "./statement";

/** A provider's list is read daily, so it shows a change well within this time of the registry. */
const SAME_CHANGE = 3 * DAY;

type Subject = "nameservers" | "transferLock" | "transferOut" | "status";

/** The one thing that an event is about, if a registry can see that too. */
function subjectOf({ category, facts }: Statement): Subject | undefined {
  if (facts.status === "transferring_out") return "transferOut";
  if (facts.status === "deleted" || (facts.status === "suspended" && !facts.verification)) return "status";
  if (category === "nameservers") return "nameservers";
  return category === "settings" && facts.autoRenew === undefined ? "transferLock" : undefined;
}

function sameChange(event: Statement, own: HoldingState, registry: HoldingState): Observation<unknown> | undefined {
  if (event.facts.status === "transferred_out") return registry.observations.registrar?.[0];
  const subject = subjectOf(event);
  if (!subject) return undefined;
  const [[stated, before] = [], [seen] = []] = [own.observations[subject], registry.observations[subject]];
  const agrees = stated?.eventId === event.id && JSON.stringify(stated.value) === JSON.stringify(seen?.value);
  return agrees && follows(seen, before) ? seen : undefined;
}

/** The id of the registry's event that has already announced what a provider's `event` reports. */
export function echoedBy(event: Statement, { registry, holdings }: DomainState): string | undefined {
  const own = holdings.find(({ connectionId }) => connectionId === event.connectionId);
  const seen = registry && own && event.source !== "registry" ? sameChange(event, own, registry) : undefined;
  return seen && !seen.listed && Math.abs(event.occurredAt.getTime() - seen.at) < SAME_CHANGE
    ? seen.eventId
    : undefined;
}
