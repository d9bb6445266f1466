import { seededRandom } from "@/lib/server/sandbox/random";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { progress, formatCount } from "./figures";
import { each, sendLoad } from "./load";
import { untilProcessed, type Harness } from "./harness";
import { domainName, makeSubject, type Compose, type Sender } from "./webhooks";

export const EVENTS_PER_DOMAIN = 10;
const DOMAINS_AT_ONCE = 2500;

/** A domain's first event, its everyday ones, and the one that puts it in trouble. */
const TYPES: Record<Sender, [first: string, everyday: string, trouble: string]> = {
  openprovider: ["registrationCompleted", "updateCompleted", "outgoingTransferPending"],
  dnsimple: ["domain.register", "zone_record.create", "domain.renew:cancelled"],
  coldmail: ["domain.order.success", "domain.renewal.success", "domain.renewal.failed"],
};

export interface Portfolio {
  /** Grows to this many domains through the real receive path, and leaves the inbox as a tidy reseller would. */
  growTo(domains: number): Promise<void>;
}

/** Nine domains in ten are at Openprovider, with a year of history. One in a hundred has a problem. */
export async function openPortfolio(harness: Harness): Promise<Portfolio> {
  const accounts = {
    openprovider: await harness.connect("openprovider"),
    dnsimple: await harness.connect("dnsimple"),
    coldmail: await harness.connect("coldmail"),
  };
  const random = seededRandom(1);
  let [size, accepted] = [0, 0];

  function* historyOf(index: number): Generator<Buffer> {
    const share = random.next();
    const sender = share < 0.9 ? "openprovider" : share < 0.99 ? "dnsimple" : "coldmail";
    const compose: Compose = accounts[sender].compose;
    const [first, everyday, trouble] = TYPES[sender];
    yield compose(first, makeSubject(index, fromNow(-365 * DAY - random.next() * 30 * DAY)));
    for (let count = 2; count <= EVENTS_PER_DOMAIN; count++) {
      const inTrouble = count === EVENTS_PER_DOMAIN && random.next() < 0.01;
      yield compose(
        inTrouble ? trouble : everyday,
        makeSubject(index, fromNow(-random.next() * (inTrouble ? 5 : 365) * DAY)),
      );
    }
  }

  function* historiesUpTo(end: number): Generator<Buffer> {
    while (size < end) yield* historyOf(size++);
  }

  return {
    async growTo(domains) {
      while (size < domains) {
        const from = size;
        accepted += (
          await sendLoad(harness.herald.port, each(historiesUpTo(Math.min(size + DOMAINS_AT_ONCE, domains))))
        ).accepted;
        await untilProcessed(harness);
        const names = Array.from({ length: 50 }, () => domainName(random.between(from, size - 1)));
        await harness.call("POST /api/v1/domains/labels", {
          body: { names, addTags: ["key account"], customer: `Customer ${from}` },
        });
        if (size % 10_000 === 0) progress(`${formatCount(accepted)} events stored`);
      }
      await harness.expectEvents(accepted);
      await harness.call("POST /api/v1/events/ack", { body: { filter: { to: fromNow(-7 * DAY).toISOString() } } });
      // A year's events arrived in minutes; this stands for what autovacuum does in that year.
      await harness.database.query("VACUUM ANALYZE");
      await harness.database.query("CHECKPOINT");
    },
  };
}
