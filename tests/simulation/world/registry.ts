import type { Random } from "./random";
import { covers, DAY, isoTime, START, YEAR, yearAfter } from "./time";
import type { AccountId, Danger, Registration } from "./types";

/** The kinds of registry, each with its part of the portfolio in per cent. */
const KINDS = { marksAddedYear: 55, hidesAddedYear: 20, addsNoYear: 10, noExpiry: 8, noServer: 7 };

const AUTO_RENEW_PERIOD = 45 * DAY;
/** How long a registry shows a renewal, a transfer or the last stage of a deletion. */
const SHORT_PERIOD = 5 * DAY;
const PARKING = ["ns1.parking.example", "ns2.parking.example"];

/** IANA ids. The two Openprovider accounts share a registrar, so a move between them changes none. */
const REGISTRARS: Record<AccountId | "thief", number> = {
  opensrs: 69,
  openprovider: 1647,
  "openprovider-no-api": 1647,
  dnsimple: 1387,
  opusdns: 9001,
  coldmail: 9002,
  elsewhere: 9003,
  thief: 9004,
};

interface Entry {
  from: number;
  held: Registration;
  registrar: number;
  /** The expiry that it had before its last renewal, and when and how that came. */
  renewed?: { from: number; at: number; byTransfer: boolean };
}

interface View {
  expiresAt: number;
  statuses: string[];
  nameservers: string[];
  entry: Entry;
}

/** What one name's registry publishes over RDAP. */
export class Registry {
  readonly kind: keyof typeof KINDS;
  /** What the registrar does with the name during its grace period. */
  private readonly onExpiry: "hold" | "park" | "nothing";
  private readonly entries: Entry[] = [];

  constructor(random: Random) {
    this.kind = random.weighted(KINDS);
    this.onExpiry = random.weighted({ hold: 1, park: 1, nothing: 1 });
  }

  /** Notes how the account that holds the name has it from `at` on. */
  note(at: number, registration: Registration) {
    const held = { ...registration };
    const last = this.entries.at(-1);
    const left = held.phase === "left";
    if (left) held.expiresAt = yearAfter(held.expiresAt);
    const registrar = REGISTRARS[left ? "thief" : held.account];
    // A name that arrives at another of the reseller's accounts was there from the moment that it left.
    if (last?.held.phase === "left") last.registrar = registrar;
    const isRenewed = last && held.expiresAt > last.held.expiresAt;
    const renewed = isRenewed ? { from: last.held.expiresAt, at, byTransfer: left } : last?.renewed;
    this.entries.push({ from: at, held, registrar, renewed });
  }

  /** The reply for the name at `at`, or null for a 404. */
  reply(at: number) {
    const view = this.view(at);
    if (!view) return null;
    const { expiresAt, statuses, nameservers, entry } = view;
    const created = this.entries[0]!.from;
    const dates = {
      registration: created === START ? START - 3 * YEAR : created,
      "last changed": entry.from,
      ...(this.kind !== "noExpiry" && { expiration: expiresAt }),
    };
    const registrar = {
      roles: ["registrar"],
      publicIds: [{ type: "IANA Registrar ID", identifier: String(entry.registrar) }],
      vcardArray: ["vcard", [["fn", {}, "text", `Registrar ${entry.registrar}`]]],
    };
    return JSON.stringify({
      objectClassName: "domain",
      ldhName: entry.held.name.toUpperCase(),
      status: statuses.length > 0 ? statuses : ["active"],
      events: Object.entries(dates).map(([eventAction, date]) => ({ eventAction, eventDate: isoTime(date) })),
      nameservers: nameservers.map((host) => ({ ldhName: host.toUpperCase() })),
      entities: [registrar],
    });
  }

  /** The first of the `checks` whose reply showed a sign of the danger. Infinity if none did. */
  firstSign(danger: Danger, checks: number[]) {
    const showsSign = (at: number, index: number) => {
      const [view, before] = [this.view(at), this.view(checks[index - 1] ?? at)];
      if (!view) return false;
      const has = (status: string, { statuses } = view) => statuses.includes(status);
      if (danger.kind === "verification") return has("client hold");
      if (danger.kind === "lapse") {
        const passed = this.kind !== "noExpiry" && at >= view.entry.held.expiresAt;
        return passed || has("client hold") || has("redemption period");
      }
      const unlocked = before && has("client transfer prohibited", before) && !has("client transfer prohibited");
      return has("pending transfer") || unlocked || String(before?.nameservers) !== String(view.nameservers);
    };
    return checks.find((at, index) => covers(danger, at) && showsSign(at, index)) ?? Infinity;
  }

  private view(at: number): View | undefined {
    const entry = this.entries.findLast(({ from }) => from <= at);
    if (!entry) return undefined;
    const { phase, locked, onHold, transfer, nameservers } = entry.held;
    if (phase === "deleted" && at > entry.from + SHORT_PERIOD) return undefined;
    const { expiresAt, period } = this.term(entry, at);
    if (phase === "deleted") return { entry, expiresAt, nameservers: [], statuses: ["pending delete"] };
    if (phase === "redemption")
      return { entry, expiresAt, nameservers, statuses: ["redemption period", "pending delete"] };
    const lapse = phase === "expired" && this.onExpiry;
    const statuses = [
      locked && "client transfer prohibited",
      (onHold || lapse === "hold") && "client hold",
      transfer && "pending transfer",
      period,
    ].filter((status) => typeof status === "string");
    return { entry, expiresAt, statuses, nameservers: lapse === "park" ? PARKING : nameservers };
  }

  /** The expiry that the registry shows, and the grace period that it is in. */
  private term({ held, renewed }: Entry, at: number): { expiresAt: number; period?: string } {
    const marks = this.kind === "marksAddedYear";
    const adds = marks || this.kind === "hidesAddedYear";
    const period = marks ? "auto renew period" : undefined;
    if (at >= held.expiresAt) {
      // Deletion hands the added year back, though not every registry shows that.
      const handedBack = marks && held.phase !== "active" && held.phase !== "expired";
      return adds && !handedBack ? { expiresAt: yearAfter(held.expiresAt), period } : { expiresAt: held.expiresAt };
    }
    const { expiresAt } = held;
    if (!renewed) return { expiresAt };
    // A registrar that is paid late, or that waits for the date, just keeps the year that the registry adds.
    if (adds && !renewed.byTransfer && (held.lags || renewed.at >= renewed.from)) {
      if (at < renewed.from) return { expiresAt: renewed.from };
      return at < renewed.from + AUTO_RENEW_PERIOD ? { expiresAt, period } : { expiresAt };
    }
    if (at >= renewed.at + SHORT_PERIOD) return { expiresAt };
    return { expiresAt, period: renewed.byTransfer ? "transfer period" : "renew period" };
  }
}
