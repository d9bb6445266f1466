import type { Domain, Process } from "./domain";
import { renewals, term } from "./renewals";
import { DAY, HOUR, MINUTE, YEAR, yearAfter } from "./time";
import type { AccountId, Registration } from "./types";

const TRANSFER_TAKES = 5 * DAY;

/** How often each happens, per 100 domain-years. */
const RATES = { routine: 100, nameservers: 10, registrant: 2, unlock: 2, verification: 4, move: 3, theft: 1.5 };
type Incident = keyof typeof RATES;

/** Where the reseller moves domains to. Cold Mail Reseller has no transfers that its reference knows of. */
const MOVES = { opensrs: 3, opusdns: 3, openprovider: 3, dnsimple: 3, "openprovider-no-api": 1 };

function changeNameservers(domain: Domain) {
  const host = domain.random.text(6);
  domain.change("nameservers_changed", { nameservers: [`ns1.${host}.example`, `ns2.${host}.example`] });
}

const changeRegistrant = (domain: Domain) =>
  domain.change("registrant_changed", { registrant: domain.held.registrant + 1 });

function setLock(domain: Domain, locked: boolean) {
  if (domain.held.locked !== locked) domain.change("lock_changed", { locked });
}

function* unlockForAWhile(domain: Domain): Process {
  setLock(domain, false);
  yield domain.now + domain.random.between(HOUR, 3 * DAY);
  setLock(domain, true);
}

/** The registrant has to be verified. A first try may fail, and the domain may be suspended or, at OpusDNS, deleted. */
function* verification(domain: Domain): Process {
  const { random, held } = domain;
  const open = () => {
    const dates = { suspendsAt: domain.now + 15 * DAY, deletesAt: domain.now + 45 * DAY };
    const verification = { id: random.between(1, 1e9), ...dates };
    domain.change("verification_began", { verification });
    return verification;
  };
  domain.endanger("verification");
  let { suspendsAt, deletesAt } = open();
  if (random.chance(0.2)) {
    yield domain.now + random.between(HOUR, 5 * DAY);
    domain.change("verification_failed", { verification: undefined });
    yield domain.now + random.between(MINUTE, DAY);
    ({ suspendsAt, deletesAt } = open());
  }
  if (random.chance(0.6)) yield random.between(domain.now, suspendsAt);
  else {
    yield suspendsAt;
    domain.change("suspended", { onHold: true });
    if (held.account === "opusdns" && random.chance(0.4)) {
      yield deletesAt;
      domain.change("deleted_unverified", { phase: "deleted" });
      return domain.lose("verification");
    }
    yield random.between(domain.now, deletesAt);
  }
  domain.change("verified", { verification: undefined, onHold: false });
  domain.save("verification");
}

/** The reseller moves the domain to another of its own accounts. It is never in danger from that. */
function* move(domain: Domain): Process {
  const { random, held: leaving } = domain;
  const account = random.weighted<AccountId>({ ...MOVES, [leaving.account]: 0 });
  setLock(domain, false);
  yield domain.now + random.between(10 * MINUTE, DAY);

  const since = domain.now;
  const arriving: Registration = { ...leaving, account, id: leaving.id + 1, phase: "arriving", autoRenew: true };
  domain.change("transfer_in_began", { order: leaving.order + 100, transfer: { direction: "in", since } }, arriving);
  yield domain.now + random.between(1000, HOUR);
  domain.change("transfer_out_began", { transfer: { direction: "out", since } });
  yield since + DAY;
  for (const registration of [leaving, arriving]) domain.list(registration);

  yield since + random.between(DAY, TRANSFER_TAKES);
  domain.change("transferred_out", { phase: "left", transfer: undefined });
  domain.hold(arriving);
  domain.stop("renewals");
  yield domain.now + random.between(1000, 2 * HOUR);
  const year = term(account, yearAfter(leaving.expiresAt));
  domain.change("transferred_in", { ...year, phase: "active", transfer: undefined });
  domain.save("lapse");
  domain.start("renewals", renewals(domain));

  yield domain.now + random.between(MINUTE, DAY);
  setLock(domain, true);
  if (random.chance(0.3)) changeNameservers(domain);
}

/** Someone in the account unlocks the domain, may change more, and transfers it away unless it is stopped in time. */
function* theft(domain: Domain): Process {
  const { random } = domain;
  const { nameservers, registrant } = domain.held;
  const pause = () => domain.now + random.between(MINUTE, 12 * HOUR);
  domain.endanger("theft");
  setLock(domain, false);
  yield pause();
  if (random.chance(0.6)) changeRegistrant(domain);
  yield pause();
  if (random.chance(0.6)) changeNameservers(domain);
  yield pause();

  const since = domain.now;
  domain.change("transfer_out_began", { transfer: { direction: "out", since } });
  yield since + DAY;
  domain.list(domain.held);
  if (random.chance(0.75)) {
    yield since + TRANSFER_TAKES;
    domain.change("transferred_out", { phase: "left", transfer: undefined });
    return domain.lose("theft");
  }
  yield since + random.between(DAY, TRANSFER_TAKES);
  domain.change("transfer_out_cancelled", { transfer: undefined });
  if (domain.held.registrant !== registrant) domain.change("registrant_changed", { registrant });
  if (domain.held.nameservers !== nameservers) domain.change("nameservers_changed", { nameservers });
  setLock(domain, true);
  domain.save("theft");
}

function canHappen({ held, now }: Domain, incident: Incident) {
  if (held.phase !== "active") return false;
  if (incident !== "move" && incident !== "theft") return true;
  // A transfer needs time to finish before the domain lapses.
  return held.deadline > now + TRANSFER_TAKES + 2 * DAY && (incident === "theft" || held.account !== "coldmail");
}

/** Everything but renewals. Incidents follow one another, and run beside the renewals. */
export function* incidents(domain: Domain): Process {
  const meanWait = (100 * YEAR) / Object.values(RATES).reduce((sum, rate) => sum + rate);
  for (;;) {
    yield domain.now + domain.random.wait(meanWait);
    const incident = domain.random.weighted(RATES);
    if (!canHappen(domain, incident)) continue;
    if (incident === "routine") domain.change("routine");
    else if (incident === "nameservers") changeNameservers(domain);
    else if (incident === "registrant") changeRegistrant(domain);
    else yield* { unlock: unlockForAWhile, verification, move, theft }[incident](domain);
  }
}
