import { ACCOUNT_IDS, ACCOUNTS } from "./accounts";
import { Random } from "./random";
import { covers, DAY, HOUR, MINUTE, START, type Span } from "./time";
import type { AccountId } from "./types";

const LOST = 0.2;
const ATTEMPT_FAILS = 0.15;
const REPEATED = 0.1;

function planOutages(random: Random, end: number) {
  const outages: Span[] = [];
  for (let from = START + DAY + random.wait(90 * DAY); from < end; from += 3 * DAY + random.wait(90 * DAY))
    outages.push({ from, until: from + random.between(HOUR, 3 * DAY) });
  return outages;
}

function firstOutside(outages: Span[], at: number): number {
  const outage = outages.find((span) => covers(span, at));
  return outage ? firstOutside(outages, outage.until) : at;
}

/** What lies between the providers and Herald: outages on either side, lost webhooks, and the daily syncs. */
export class Network {
  private readonly heraldOutages: Span[];
  /** For each account, the times when its API or Herald is down. */
  private readonly unreachable = new Map<AccountId, Span[]>();
  private readonly syncs = new Map<AccountId, number[]>();

  constructor(
    seed: number,
    readonly end: number,
  ) {
    this.heraldOutages = planOutages(new Random(seed, "herald"), end);
    for (const account of ACCOUNT_IDS) {
      const random = new Random(seed, account);
      const outages = [...this.heraldOutages, ...planOutages(random, end)];
      const syncs: number[] = [];
      if (ACCOUNTS[account].synced)
        for (let at = START + random.between(0, DAY); at < end; at = firstOutside(outages, at + DAY)) syncs.push(at);
      this.unreachable.set(account, outages);
      this.syncs.set(account, syncs);
    }
  }

  /** The first moment from `at` on when Herald is running. */
  whenUp(at: number) {
    return firstOutside(this.heraldOutages, at);
  }

  /** The account's first sync later than `after`. Infinity if there is none. */
  nextSync(account: AccountId, after: number) {
    const syncs = this.syncs.get(account)!;
    let [low, high] = [0, syncs.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (syncs[middle]! > after) high = middle;
      else low = middle + 1;
    }
    return syncs[low] ?? Infinity;
  }

  /** When the copies of a message sent at `at` reach Herald: never, once or twice. */
  deliver(account: AccountId, at: number, random: Random) {
    const { attempts } = ACCOUNTS[account].registrar;
    const copies = random.chance(REPEATED) ? 2 : 1;
    if (!attempts) {
      // A queue loses nothing. It shows an event again until it is acknowledged, and is read before each sync.
      const poll = (nth: number) =>
        firstOutside(this.unreachable.get(account)!, (Math.floor(at / (5 * MINUTE)) + nth) * 5 * MINUTE);
      return [Math.min(poll(1), this.nextSync(account, at - 1)), poll(2)].slice(0, copies);
    }
    if (random.chance(LOST)) return [];
    return attempts
      .map((delay) => at + delay + random.between(100, 3000))
      .filter((attempt) => this.whenUp(attempt) === attempt && !random.chance(ATTEMPT_FAILS))
      .slice(0, copies);
  }
}
