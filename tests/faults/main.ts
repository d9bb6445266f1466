// The fault run: docs/reliability.md describes it.
import { randomInt } from "node:crypto";
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { reason } from "@/lib/infra/runtime/errors";
import type { Check } from "./checks";
import type { Struck } from "./faults";
import { TOPOLOGIES, type Topology } from "./installation";
import { runFaults } from "./run";
import { cleanUp } from "./waiting";

const USAGE = "Usage: npm run test:faults -- [--faults 1..500] [--seed N] [--topology single|cluster] [--report FILE]";
const FAILURES_SHOWN = 5;
const KINDS: Record<Struck["kind"], string> = {
  herald: "Herald killed",
  postgres: "PostgreSQL restarted",
  both: "both killed",
  reply: "replies cut",
  silence: "connections silenced",
  container: "second containers",
};

function wholeNumber(name: string, text: string, min: number, max: number) {
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new Error(`Set --${name} to a whole number from ${min} to ${max}.`);
}

function readOptions() {
  const text = { type: "string" } as const;
  try {
    const { values } = parseArgs({ options: { faults: text, seed: text, topology: text, report: text } });
    const { faults = "100", seed = String(randomInt(1e6)), topology, report } = values;
    if (topology && !Object.hasOwn(TOPOLOGIES, topology)) throw new Error("Set --topology to single or cluster.");
    return {
      faults: wholeNumber("faults", faults, 1, 500),
      seed: wholeNumber("seed", seed, 0, 2 ** 32 - 1),
      topologies: (topology ? [topology] : Object.keys(TOPOLOGIES)) as Topology[],
      report,
    };
  } catch (error) {
    console.error(`${reason(error)}\n${USAGE}`);
    process.exit(2);
  }
}

function print({ claim, figures, failures }: Check) {
  console.log(`${failures.length > 0 ? "FAIL" : "ok  "}  ${claim}${figures && `: ${figures}`}`);
  for (const failure of failures.slice(0, FAILURES_SHOWN)) console.log(`        ${failure}`);
  if (failures.length > FAILURES_SHOWN) console.log(`        and ${failures.length - FAILURES_SHOWN} more`);
}

const { faults, seed, topologies, report } = readOptions();
let interruption: Promise<void> | undefined;
for (const signal of ["SIGINT", "SIGTERM"])
  process.on(signal, () => (interruption ??= cleanUp().then(() => process.exit(130))));

const checks: Check[] = [];
for (const topology of topologies) {
  console.log(`\n${faults} faults with seed ${seed}, on ${TOPOLOGIES[topology].description}`);
  const started = Date.now();
  try {
    const { struck, results } = await runFaults(topology, faults, seed);
    const tally = Object.entries(KINDS).map(
      ([kind, name]) => `${name} ${struck.filter((one) => one.kind === kind).length}`,
    );
    console.log(`\n${struck.length} faults in ${Math.round((Date.now() - started) / 1000)} s: ${tally.join(", ")}`);
    results.forEach(print);
    checks.push(...results);
  } catch (error) {
    await interruption;
    checks.push({ claim: "The run came to its end", figures: "", failures: [reason(error)] });
    print(checks.at(-1)!);
  }
  await cleanUp();
}

const failed = checks.filter(({ failures }) => failures.length > 0).length;
if (report) writeFileSync(report, JSON.stringify({ passed: checks.length - failed, failed, checks }, null, 2));
process.exit(failed > 0 ? 1 : 0);
