import { ACCOUNTS } from "./accounts";
import type { Domain, Process } from "./domain";
import { DAY, HOUR, MINUTE, yearAfter } from "./time";
import type { AccountId } from "./types";

/** A domain that nothing is going to renew is in danger from this long before its deadline. */
const DANGER_BEGINS = 45 * DAY;

export function term(account: AccountId, expiresAt: number) {
  return { expiresAt, deadline: expiresAt - ACCOUNTS[account].registrar.terms.deadlineEarly * DAY };
}

function renew(domain: Domain, change: "renewed" | "restored") {
  const { account, expiresAt, order } = domain.held;
  const lapse = { graceEndsAt: undefined, restorableUntil: undefined };
  domain.change(change, { ...term(account, yearAfter(expiresAt)), ...lapse, phase: "active", order: order + 1 });
  domain.save("lapse");
}

/** A person renews. At times they save a draft first, which the provider clears once the real order is through. */
function* renewByHand(domain: Domain): Process {
  if (!domain.random.chance(0.3)) return renew(domain, "renewed");
  const draft = domain.held.order + 1;
  domain.change("renewal_drafted", { order: draft });
  yield domain.now + domain.random.between(1000, HOUR);
  renew(domain, "renewed");
  yield domain.now + 1000;
  domain.change("draft_cleared", { order: draft });
  domain.held.order = draft + 1;
}

/** Nothing has renewed the domain. Someone pays before the deadline, in the grace period, in redemption, or never. */
function* lapse(domain: Domain, outcomes: Record<"inTime" | "late" | "never", number>): Process {
  const { held, random } = domain;
  const { grace, redemption } = ACCOUNTS[held.account].registrar.terms;
  const deadline = Math.max(held.deadline, domain.now);
  const graceEndsAt = deadline + grace * DAY;
  const restorableUntil = graceEndsAt + redemption * DAY;
  const paidAt = {
    inTime: random.between(domain.now + MINUTE, Math.max(deadline, domain.now + HOUR)),
    late: random.between(deadline, restorableUntil - HOUR),
    never: Infinity,
  }[random.weighted(outcomes)];

  if (paidAt > deadline && grace > 0) {
    yield deadline;
    domain.change("expired", { phase: "expired", graceEndsAt, restorableUntil });
  }
  if (paidAt <= graceEndsAt) {
    yield paidAt;
    return yield* renewByHand(domain);
  }
  if (redemption > 0) {
    yield graceEndsAt;
    domain.change("redemption_began", { phase: "redemption", graceEndsAt, restorableUntil });
  }
  yield Math.min(paidAt, restorableUntil);
  if (paidAt < restorableUntil) return renew(domain, "restored");
  domain.change("purged", { phase: "deleted" });
  domain.lose("lapse");
}

/** One turn of the loop is one year of the registration. */
export function* renewals(domain: Domain): Process {
  const { held, random } = domain;
  while (held.phase === "active") {
    yield held.deadline - DANGER_BEGINS - random.between(0, 60 * DAY);
    const dropped = random.chance(0.04);
    if (dropped && held.autoRenew) domain.change("auto_renew_changed", { autoRenew: false });

    if (!held.autoRenew) {
      yield held.deadline - DANGER_BEGINS;
      domain.endanger("lapse");
      yield* lapse(domain, dropped ? { inTime: 0, late: 0, never: 1 } : { inTime: 80, late: 12, never: 8 });
      continue;
    }

    // A provider's run takes hours, so a sound renewal can come just after the deadline.
    yield held.deadline - ACCOUNTS[held.account].registrar.terms.renewsEarly * DAY + random.between(0, 12 * HOUR);
    const outcome = random.weighted({ renewed: 94, renewal_refused: 3, renewal_stalled: 1, silence: 2 });
    if (outcome === "renewed") {
      renew(domain, "renewed");
      continue;
    }
    domain.endanger("lapse", Math.min(domain.now, held.deadline));
    if (outcome !== "silence") domain.change(outcome, { order: held.order + 1 });
    yield* lapse(domain, { inTime: 35, late: 30, never: 35 });
  }
}
