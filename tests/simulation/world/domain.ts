import { ACCOUNTS } from "./accounts";
import type { Network } from "./network";
import type { Random } from "./random";
import type { Registry } from "./registry";
import { DAY, isoDay, START } from "./time";
import type { AccountId, Change, Danger, DangerKind, Life, Registration } from "./types";

/** A part of a domain's fate. It yields the time at which it goes on. */
export type Process = Generator<number, void>;

const STATES_EXPIRY: Change[] = ["registered", "renewed", "restored", "transferred_in"];
const GOOD_NEWS: Change[] = [...STATES_EXPIRY, "transfer_in_began", "transfer_out_cancelled"];
const SIGNS: Record<DangerKind, Change[]> = {
  lapse: ["renewal_refused", "expired", "redemption_began"],
  verification: ["verification_began", "suspended"],
  theft: ["lock_changed", "nameservers_changed", "registrant_changed", "transfer_out_began"],
};

/** One name on the virtual clock. It runs the processes of its fate, and records what they do as a `Life`. */
export class Domain {
  now = START;
  /** The registration at the account that holds the name. */
  held!: Registration;
  readonly life: Life;
  private readonly waiting = new Map<string, { at: number; process: Process }>();
  private readonly listed = new Set<Registration>();
  private readonly firstSigns = new Map<Danger, number>();
  /** When Herald was first given the expiry that the domain has now. */
  private expiryKnownAt = Infinity;

  constructor(
    name: string,
    readonly random: Random,
    private readonly network: Network,
    registry: Registry,
  ) {
    const truth = { owners: [], dangers: [], unheard: [], story: [] };
    this.life = { name, inputs: [], listings: new Map(), registry, truth };
  }

  start(name: string, process: Process) {
    this.waiting.set(name, { at: this.now, process });
  }

  stop(name: string) {
    this.waiting.delete(name);
  }

  run() {
    while (this.waiting.size > 0) {
      const [name, next] = [...this.waiting].reduce((first, other) => (other[1].at < first[1].at ? other : first));
      if (next.at >= this.network.end) break;
      this.now = Math.max(this.now, next.at);
      const step = next.process.next();
      if (step.done) this.waiting.delete(name);
      else next.at = step.value;
    }
    this.life.inputs.sort((a, b) => a.at - b.at);
    return this.life;
  }

  /** Makes `registration` the one that holds the name. */
  hold(registration: Registration) {
    const { owners } = this.life.truth;
    if (owners.length > 0) owners.at(-1)!.until = this.now;
    owners.push({ account: registration.account, from: this.now, until: Infinity });
    this.held = registration;
  }

  /** Changes a registration, and has its provider tell of it in its events and its list. */
  change(change: Change, update: Partial<Registration> = {}, registration = this.held) {
    const { now: at, random, life } = this;
    const { account } = registration;
    const { registrar, synced } = ACCOUNTS[account];
    const before = { ...registration };
    Object.assign(registration, update, { updatedAt: at });
    this.list(registration);
    if (registration === this.held && registration.phase !== "arriving") life.registry.note(at, registration);

    const deliveries = registrar.messages({ change, at, before, after: registration, random }).map((body) => {
      const arrivals = this.network.deliver(account, at, random);
      for (const arrival of arrivals) life.inputs.push({ kind: "message", at: arrival, account, body });
      return Math.min(...arrivals);
    });
    const arrived = deliveries.filter(Number.isFinite).length;
    const note = `${JSON.stringify(update, showDates)}, ${arrived} of ${deliveries.length} messages arrive`;
    life.truth.story.push({ at, account, change, note });

    // The last message of a change is the one that gives its outcome.
    const heardAt = registrar.announces.includes(change) ? (deliveries.at(-1) ?? Infinity) : Infinity;
    const syncAt = this.network.nextSync(account, at - 1);
    if (registration === this.held && (change === "listed" || STATES_EXPIRY.includes(change)))
      this.expiryKnownAt = Math.min(heardAt, syncAt);
    for (const danger of life.truth.dangers.filter(({ kind, until }) => until > at && SIGNS[kind].includes(change))) {
      const seenAt = registrar.lists.includes(change) ? syncAt : Infinity;
      this.firstSigns.set(danger, Math.min(this.firstSigns.get(danger) ?? Infinity, heardAt, seenAt));
    }
    if (GOOD_NEWS.includes(change)) this.noteGoodNews(change, account, synced || arrived > 0);
  }

  /** A provider that has no event for renewals promises none, so its silence about one excuses no alarm. */
  private noteGoodNews(change: Change, account: AccountId, heard: boolean) {
    const { unheard } = this.life.truth;
    const { provider, registrar } = ACCOUNTS[account];
    if (heard) for (const span of unheard) span.until = Math.min(span.until, this.now + DAY);
    else if (provider && (change !== "renewed" || registrar.announces.includes(change)))
      unheard.push({ from: this.now, until: Infinity });
  }

  /** Brings the account's list up to date. A mirror is a row of its own; any other row replaces the earlier one. */
  list(registration: Registration) {
    const { account, phase } = registration;
    const { registrar, synced } = ACCOUNTS[account];
    if (!synced) return;
    for (const other of this.listed)
      if (other.account === account && other.phase !== "mirror" && phase !== "mirror") this.listed.delete(other);
    this.listed.add(registration);
    const rows = [...this.listed].flatMap((one) => (one.account === account && registrar.row(one, this.now)) || []);
    this.life.listings.set(account, [...(this.life.listings.get(account) ?? []), { from: this.now, rows }]);
  }

  isListed(registration: Registration) {
    return this.listed.has(registration);
  }

  /** Someone imports a file that gives the name this expiry. */
  importFile(expiresAt: number) {
    const at = this.network.whenUp(this.now);
    this.life.inputs.push({ kind: "file", at, expiresOn: isoDay(expiresAt) });
    if (expiresAt === this.held.expiresAt) this.expiryKnownAt = Math.min(this.expiryKnownAt, at);
  }

  danger(kind: DangerKind) {
    return this.life.truth.dangers.find((danger) => danger.kind === kind && danger.until === Infinity);
  }

  endanger(kind: DangerKind, from = this.now) {
    if (!this.danger(kind)) this.life.truth.dangers.push({ kind, from, until: Infinity });
  }

  save(kind: DangerKind) {
    const danger = this.danger(kind);
    if (danger) danger.until = this.now;
  }

  /** The name is beyond recovery, and nothing more happens to it. */
  lose(kind: DangerKind) {
    const danger = this.danger(kind)!;
    // A deadline that Herald was given, and that passes with no renewal, is a sign in itself.
    const silenceAt = kind === "lapse" ? Math.max(this.expiryKnownAt, this.held.deadline) : Infinity;
    const knowableAt = this.network.whenUp(Math.min(this.firstSigns.get(danger) ?? Infinity, silenceAt));
    this.life.truth.loss = { at: this.now, account: this.held.account, danger, knowableAt };
    this.life.truth.owners.at(-1)!.until = this.now;
    this.waiting.clear();
  }
}

const showDates = (_key: string, value: unknown) => (typeof value === "number" && value > 1e12 ? isoDay(value) : value);
