import { setTimeout as sleep } from "node:timers/promises";
import { PROVIDER_IDS } from "@/lib/shared/model/providers";
import type { Random } from "@/lib/server/sandbox/random";
import { canMakeContainers } from "../support/process";
import type { Browsers } from "./browsers";
import type { Destinations } from "./destinations";
import type { Installation } from "./installation";
import type { Traffic } from "./traffic";
import { until, within } from "./waiting";

export const RESUME_MS = 60_000;
const SURGE = 12;
/** On a slow machine a round ends early, or its later faults would use up the first one's minute. */
const ROUND_MS = 10_000;

export interface Scene {
  installation: Installation;
  traffic: Traffic;
  destinations: Destinations;
  browsers: Browsers;
}

interface Fault {
  kind: "herald" | "postgres" | "both" | "reply" | "silence" | "container";
  name: string;
  /** Resolves when whatever it stopped is running again. */
  strike(): Promise<void>;
}

export interface Struck extends Omit<Fault, "strike"> {
  at: number;
}

function repertoire({ installation, traffic }: Scene, random: Random): Fault[] {
  const { processes, signalPostgres, postgresIsBack } = installation;
  const kill = (target: (typeof processes)[number]): Fault => ({
    kind: "herald",
    name: `SIGKILL of Herald (${target.role})`,
    strike: () => target.kill().then(target.restart),
  });
  const restart = (signal: NodeJS.Signals): Fault => ({
    kind: "postgres",
    name: `${signal} of PostgreSQL`,
    strike: () => (signalPostgres(signal), postgresIsBack()),
  });
  const cut = ({ provider, relay }: Traffic["polled"][number]): Fault => ({
    kind: "reply",
    name: `replies of ${provider} cut short`,
    async strike() {
      const replies = random.between(1, 3);
      const calls = relay.calls.length + replies;
      relay.faults.set("cut_short", replies);
      await until(`a call to ${provider}`, () => relay.calls.length >= calls);
    },
  });
  const everything: Fault = {
    kind: "both",
    name: "SIGKILL of Herald and PostgreSQL together",
    async strike() {
      signalPostgres("SIGKILL");
      await processes[0]!.kill();
      await processes[0]!.restart();
    },
  };
  const silence: Fault = {
    kind: "silence",
    name: "open database connections go silent",
    strike: installation.silenceConnections,
  };
  const container: Fault = {
    kind: "container",
    name: `backup from a second ${canMakeContainers() ? "container" : "process (containers need root)"}`,
    strike: installation.backUpFromSecondContainer,
  };
  const kills = processes.map(kill);
  return [
    ...(installation.embedded ? [...kills, ...kills, ...kills, everything, container] : [...kills, silence]),
    ...(["SIGKILL", "SIGQUIT", "SIGINT"] as const).map(restart),
    ...traffic.polled.map(cut),
  ];
}

/** Deals every fault once before any comes again, so that a short run has them all. */
function* deal(faults: Fault[], random: Random): Generator<Fault, never> {
  for (;;) {
    const deck = [...faults];
    while (deck.length > 0) yield deck.splice(random.between(0, deck.length - 1), 1)[0]!;
  }
}

/** Makes Herald busy, and returns in the middle of its receiving, polling or delivering. */
async function aim({ traffic, destinations }: Scene, random: Random) {
  const progress = random.pick([
    () => traffic.webhooks.accepted,
    () => traffic.polled.reduce((sum, { relay }) => sum + relay.calls.length, 0),
    () => destinations.arrivals.length,
  ]);
  const target = progress() + random.between(1, SURGE);
  traffic.surge(SURGE);
  await within(2000, () => progress() >= target, 1);
}

/** The time from a fault until every provider has had an event that was made after it delivered. */
export function resumptionMs({ traffic, destinations }: Scene, { at }: Struck) {
  const later = traffic.made.filter(({ madeAt }) => madeAt > at);
  const firsts = PROVIDER_IDS.map((id) =>
    later
      .filter(({ provider }) => provider === id)
      .reduce((first, { domain }) => Math.min(first, destinations.reported.get(domain)?.[0]?.at ?? Infinity), Infinity),
  );
  return Math.max(...firsts) - at;
}

/** Strikes in rounds of up to three faults, and lets work resume after each round. It stops early if that fails. */
export async function inflict(scene: Scene, count: number, random: Random) {
  const struck: Struck[] = [];
  // Drawn first, so that a seed gives the same faults however the timing goes.
  const deck = deal(repertoire(scene, random), random);
  const plan = Array.from({ length: count }, () => deck.next().value);

  while (plan.length > 0) {
    const ends = Date.now() + ROUND_MS;
    for (let left = random.between(1, 3); left > 0 && plan.length > 0 && Date.now() < ends; left--) {
      const { strike, ...fault } = plan.shift()!;
      await aim(scene, random);
      struck.push({ ...fault, at: Date.now() });
      console.log(`${String(struck.length).padStart(4)}  ${fault.name}`);
      await strike();
      await sleep(random.between(0, 500));
    }
    if (!(await within(RESUME_MS, () => resumptionMs(scene, struck.at(-1)!) < Infinity, 200))) break;
    await scene.browsers.watch(scene.traffic);
    if (scene.browsers.result.failures.length > 0) break;
  }
  return struck;
}
