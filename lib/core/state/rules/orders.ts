import { isHeld } from "@/lib/shared/model/domains";
import { DAY } from "@/lib/shared/text/dates";
import { follows, NO_TIME, type SortKey } from "../observations";
import { pendingSince } from "../status";
import { isActiveSince, lastFailure, type Rule } from "./finding";

const STALLED_TRANSFER = 7 * DAY;

/** Registrations and transfers in that failed, or never finished. */
export const orderRule: Rule = function* (holding, domain, clock) {
  const { observations } = holding;
  // Another order brought the domain here, so nothing is lacking.
  if (isHeld(holding.status)) return;
  const obtainedAfter = (failure: SortKey): boolean =>
    isActiveSince(holding, failure) ||
    domain.holdings.some((other) => follows(other.observations.arrived?.[0], failure));

  const registration = lastFailure(observations.registration);
  if (registration?.value.outcome === "failed" && !obtainedAfter(registration))
    yield { kind: "registration_failed", severity: "warning", cause: registration, detail: registration.value.summary };

  const transfer = lastFailure(observations.transferIn);
  if (transfer && !obtainedAfter(transfer))
    yield { kind: "transfer_in_failed", severity: "warning", cause: transfer, detail: transfer.value.summary };

  const waiting = pendingSince(observations.transferIn, observations.orderFailed?.[0]);
  if (waiting && waiting.at !== NO_TIME && !follows(observations.status?.[0], observations.transferIn?.[0])) {
    const openedAt = waiting.at + STALLED_TRANSFER;
    if (clock.reached(openedAt)) yield { kind: "transfer_stalled", severity: "warning", cause: waiting, openedAt };
  }
};
