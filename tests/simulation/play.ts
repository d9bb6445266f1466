import type { DomainFacts } from "@/lib/shared/model/domains";
import type { Category, Severity } from "@/lib/shared/model/events";
import type { ProblemKind } from "@/lib/shared/model/problems";
import type { Network } from "./world/network";
import { DAY, START, type Span } from "./world/time";
import type { AccountId, Input, Life, Listing } from "./world/types";

export interface RecordedEvent {
  at: number;
  type: string;
  category: Category;
  severity: Severity;
  summary: string;
  facts: DomainFacts;
  payload: unknown;
  /** The problems that it says have opened or worsened. */
  problems: ProblemKind[];
  /** It was sent to the destination. */
  notified: boolean;
}

export interface CriticalProblem {
  key: string;
  kind: ProblemKind;
  account: AccountId | null;
  /** It rests on a registry's record, so no sync can be expected to end it. */
  byRegistry?: boolean;
}

export type Alarm = CriticalProblem & Span;

/** Herald, as far as one name is concerned. */
export interface Watcher {
  readonly events: RecordedEvent[];
  /** A new array whenever it may have changed. */
  readonly critical: CriticalProblem[];
  /** When Herald next wants to look at the name by itself, and the deadline that its reminders count down to. */
  readonly reviewAt: number;
  readonly deadline: number;
  /** When it next wants the registry's record. Infinity while registry checks are off. */
  readonly checkAt: number;
  check(reply: string | null, at: number): void;
  take(input: Input): void;
  /** A sync has read the list. `rows` are the name's, or null where their comparison is skipped. */
  sync(account: AccountId, rows: object[] | null, at: number): void;
  /** Runs the background tasks: the review of problems, and reminders. */
  tick(at: number): void;
}

export interface Outcome {
  events: RecordedEvent[];
  alarms: Alarm[];
  /** When the registry was asked. */
  checks: number[];
}

/** A list is compared for this long after any change, this close to any date in its rows, and during an alarm. */
const RESTLESS = 4 * DAY;
/** Reminders are looked for this close to the deadline. */
const REMINDER_REACH = 40 * DAY;

const datesIn = ({ rows }: Listing) => (JSON.stringify(rows).match(/\d{4}-\d\d-\d\d/g) ?? []).map(Date.parse);

/**
 * Plays one life to Herald in the order of the clock. Unless `exhaustive`, it skips the comparisons and daily ticks
 * that are far from any change and any date. A test shows that they would find nothing.
 */
export function play(life: Life, network: Network, herald: Watcher, exhaustive: boolean): Outcome {
  const alarms: Alarm[] = [];
  const checks: number[] = [];
  const lists = [...life.listings].map(([account, listings]) => ({
    account,
    listings: listings.map((listing) => ({ ...listing, dates: datesIn(listing) })),
    syncAt: network.nextSync(account, START - 1),
    shown: undefined as Listing | undefined,
  }));
  let [nextInput, midnight, changedAt] = [0, START, START];

  let critical = herald.critical;

  function step(at: number, act: () => void) {
    const before = herald.events.length;
    act();
    if (herald.events.length > before) changedAt = at;
    if (herald.critical === critical) return;
    critical = herald.critical;
    const open = alarms.filter(({ until }) => until === Infinity);
    for (const alarm of open) if (!herald.critical.some(({ key }) => key === alarm.key)) alarm.until = at;
    for (const problem of herald.critical)
      if (!open.some(({ key }) => key === problem.key)) alarms.push({ ...problem, from: at, until: Infinity });
  }

  for (let now = START; ;) {
    const input = life.inputs[nextInput];
    const reviewAt = network.whenUp(Math.max(herald.reviewAt, now + 1));
    const checkAt = life.registry.kind === "noServer" ? Infinity : network.whenUp(Math.max(herald.checkAt, now + 1));
    now = Math.min(input?.at ?? Infinity, reviewAt, checkAt, midnight);
    for (const { syncAt } of lists) now = Math.min(now, syncAt);
    if (now >= network.end) return { events: herald.events, alarms, checks };

    for (; life.inputs[nextInput]?.at === now; nextInput++) step(now, () => herald.take(life.inputs[nextInput]!));
    for (const list of lists) {
      if (list.syncAt !== now) continue;
      list.syncAt = network.nextSync(list.account, now);
      const listing = list.listings.findLast(({ from }) => from <= now);
      if (listing !== list.shown) [list.shown, changedAt] = [listing, now];
      // An outage can pass over a date, so the days after it count twice.
      const nearDate = listing?.dates.some((date) => now > date - RESTLESS && now < date + 2 * RESTLESS);
      const compare = exhaustive || critical.length > 0 || nearDate || now - changedAt < RESTLESS;
      step(now, () => herald.sync(list.account, compare ? (listing?.rows ?? []) : null, now));
    }
    if (now === checkAt) {
      checks.push(now);
      step(now, () => herald.check(life.registry.reply(now), now));
    }
    const daily = now === midnight && (exhaustive || Math.abs(herald.deadline - now) < REMINDER_REACH);
    if (now === midnight) midnight = network.whenUp(now - (now % DAY) + DAY);
    if (daily || now === reviewAt || now === changedAt) step(now, () => herald.tick(now));
  }
}
