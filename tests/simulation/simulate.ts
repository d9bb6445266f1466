import { play, type Watcher } from "./play";
import { falseAlarms, judgeLoss } from "./score";
import { ACCOUNT_IDS } from "./world/accounts";
import { createLife } from "./world/life";
import { Network } from "./world/network";
import { START, YEAR } from "./world/time";
import type { AccountId } from "./world/types";

export interface Options {
  seed: number;
  domains: number;
  years: number;
  /** Runs every sync and every daily tick; see `play`. */
  exhaustive?: boolean;
  /** Turns registry checks on. The world is the same either way. */
  registry?: boolean;
}

export type Watch = (name: string, registry?: boolean) => Watcher;

export const emptyTally = () => ({
  domainYears: 0,
  warned: 0,
  informed: 0,
  missed: 0,
  unknowable: 0,
  madeKnowable: 0,
  falseAlarms: 0,
  unheardAlarms: 0,
  notifications: 0,
});

export type Tally = ReturnType<typeof emptyTally>;

export interface Score {
  tallies: Record<AccountId, Tally>;
  total: Tally;
  /** The numbers of the domains with each kind of finding, such as "missed: lapse at dnsimple". */
  findings: Map<string, number[]>;
}

export const createNetwork = ({ seed, years }: Options) => new Network(seed, START + years * YEAR);

export function playDomain(options: Options, watch: Watch, index: number, network = createNetwork(options)) {
  const life = createLife(options.seed, index, network);
  const outcome = play(life, network, watch(life.name, options.registry), options.exhaustive ?? false);
  return {
    life,
    outcome,
    verdict: judgeLoss(life, outcome.events, outcome.checks),
    alarms: falseAlarms(life, outcome, network),
  };
}

export function simulate(options: Options, watch: Watch): Score {
  const network = createNetwork(options);
  const tallies = Object.fromEntries(ACCOUNT_IDS.map((id) => [id, emptyTally()])) as Score["tallies"];
  const total = emptyTally();
  const findings: Score["findings"] = new Map();

  for (let index = 0; index < options.domains; index++) {
    const { life, outcome, verdict, alarms } = playDomain(options, watch, index, network);
    const { owners, loss, story } = life.truth;
    const count = (account: AccountId, figure: keyof Tally, amount = 1) => {
      tallies[account][figure] += amount;
      total[figure] += amount;
    };
    const note = (finding: string) => findings.set(finding, [...(findings.get(finding) ?? []), index]);

    for (const { account, from, until } of owners)
      count(account, "domainYears", (Math.min(until, network.end) - from) / YEAR);
    for (const { at, notified } of outcome.events)
      if (notified) count((owners.findLast(({ from }) => from <= at) ?? story[0]!).account, "notifications");
    if (loss && verdict) {
      count(loss.account, verdict);
      if (verdict !== "warned") note(`${verdict}: ${loss.danger.kind} at ${loss.account}`);
      const unchecked = options.registry && playDomain({ ...options, registry: false }, watch, index, network).verdict;
      if (unchecked === "unknowable" && verdict !== "unknowable") count(loss.account, "madeKnowable");
    }
    for (const { alarm, account, unheard } of alarms) {
      count(account, "falseAlarms");
      if (unheard) count(account, "unheardAlarms");
      note(`${unheard ? "false, with no sync to correct it" : "false"}: ${alarm.kind} at ${account}`);
    }
  }
  return { tallies, total, findings };
}

export const falseAlarmRate = ({ falseAlarms, domainYears }: Tally) => (1000 * falseAlarms) / domainYears;

export const meetsTarget = ({ total }: Score) => total.missed === 0 && falseAlarmRate(total) < 1;
