import { ACCOUNT_IDS, ACCOUNTS } from "./accounts";
import { Domain, type Process } from "./domain";
import { incidents } from "./incidents";
import type { Network } from "./network";
import { Random } from "./random";
import { Registry } from "./registry";
import { renewals, term } from "./renewals";
import { DAY, HOUR, START, YEAR, yearAfter } from "./time";
import type { AccountId, Registration } from "./types";

const SHARES = Object.fromEntries(ACCOUNT_IDS.map((account) => [account, ACCOUNTS[account].share]));
const ENDINGS = ["com", "net", "org", "co.uk", "de"];

/** OpusDNS lists a copy of a domain that is registered elsewhere, and refreshes it once a month. */
function* mirror(domain: Domain, id: number): Process {
  const copy: Registration = { ...domain.held, account: "opusdns", phase: "mirror", id };
  for (;;) {
    if (!domain.isListed(copy) || copy.expiresAt !== domain.held.expiresAt) {
      copy.expiresAt = domain.held.expiresAt;
      domain.list(copy);
    }
    yield domain.now + 30 * DAY;
  }
}

/** DNSimple serves the DNS of a domain that is registered elsewhere, until someone deletes the zone. */
function* hostedZone(domain: Domain): Process {
  const zone: Registration = { ...domain.held, account: "dnsimple", phase: "hosted" };
  domain.change("zone_created", {}, zone);
  yield domain.now + domain.random.wait(2 * YEAR);
  if (domain.isListed(zone)) domain.change("zone_deleted", { phase: "removed" }, zone);
}

/** The reseller imports its billing export every quarter. Some rows are a year ahead: billed, but not yet renewed. */
function* billingExports(domain: Domain): Process {
  for (let at = START + HOUR; ; at += 91 * DAY) {
    if (at < domain.now) continue;
    yield at;
    const { account, expiresAt } = domain.held;
    const billedAhead = ACCOUNTS[account].synced && expiresAt < at + 60 * DAY && domain.random.chance(0.3);
    domain.importFile(billedAhead ? yearAfter(expiresAt) : expiresAt);
  }
}

function* failedOrder(domain: Domain, order: Registration): Process {
  domain.change("order_drafted", {}, order);
  yield domain.now + domain.random.between(1000, 3 * DAY);
  domain.change(domain.random.chance(0.5) ? "order_refused" : "order_abandoned", { phase: "removed" }, order);
}

function* begin(domain: Domain, index: number, end: number): Process {
  const { random } = domain;
  const account = random.weighted<AccountId>(SHARES);
  const origin = random.weighted({ existing: 88, new: 10, failedOrder: 2 });
  if (origin !== "existing") yield random.between(START + DAY, end);

  const expiresAt = origin === "existing" ? START + random.between(3 * DAY, YEAR) : yearAfter(domain.now);
  const registration: Registration = {
    ...term(account, expiresAt),
    account,
    name: domain.life.name,
    id: (index + 1) * 100,
    phase: "arriving",
    autoRenew: random.chance(0.85),
    locked: random.chance(0.9),
    nameservers: ["ns1.host.example", "ns2.host.example"],
    registrant: 1,
    onHold: false,
    order: (index + 1) * 10_000,
    updatedAt: domain.now,
    lags: random.chance(0.1),
  };
  if (origin === "failedOrder") return yield* failedOrder(domain, registration);

  domain.hold(registration);
  domain.change(origin === "new" ? "registered" : "listed", { phase: "active" });
  domain.start("renewals", renewals(domain));
  domain.start("incidents", incidents(domain));
  const inFile = account === "elsewhere" || random.chance(ACCOUNTS[account].synced ? 0.15 : 0.7);
  if (inFile) domain.start("file", billingExports(domain));
  if (account !== "dnsimple" && random.chance(0.1)) domain.start("zone", hostedZone(domain));
  if (account !== "opusdns" && random.chance(0.1))
    for (let copies = random.between(1, 3); copies > 0; copies--)
      domain.start(`mirror ${copies}`, mirror(domain, registration.id + 90 + copies));
}

/** The life of the portfolio's domain with this number. The same seed and number give the same life. */
export function createLife(seed: number, index: number, network: Network) {
  const name = `sim-${index}.${ENDINGS[index % ENDINGS.length]}`;
  const registry = new Registry(new Random(seed, `registry of ${name}`));
  const domain = new Domain(name, new Random(seed, name), network, registry);
  domain.start("begin", begin(domain, index, network.end));
  return domain.run();
}
