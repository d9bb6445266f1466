// The simulation: docs/simulation.md describes it.
import { parseArgs } from "node:util";
import { watchDomain } from "./herald";
import { describeScore, describeStory } from "./report";
import { meetsTarget, playDomain, simulate } from "./simulate";

const USAGE =
  "Usage: npm run test:simulation -- [--seed N] [--domains N] [--years N] [--registry] [--story N] [--exhaustive]";

function wholeNumber(name: string, text: string, min: number, max: number) {
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new Error(`Set --${name} to a whole number from ${min} to ${max}.`);
}

function readOptions() {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  try {
    const { values } = parseArgs({
      options: { seed: text, domains: text, years: text, story: text, exhaustive: flag, registry: flag },
    });
    const { seed = "1", domains = "10000", years = "2", story, exhaustive, registry } = values;
    return {
      seed: wholeNumber("seed", seed, 0, 2 ** 32 - 1),
      domains: wholeNumber("domains", domains, 10, 1e6),
      years: wholeNumber("years", years, 1, 10),
      story: story === undefined ? undefined : wholeNumber("story", story, 0, 1e6),
      exhaustive,
      registry,
    };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

const options = readOptions();
if (options.story === undefined) {
  console.log(
    `Domains: ${options.domains}. Years: ${options.years}. Seed: ${options.seed}. Registry checks: ${options.registry ? "on" : "off"}.\n`,
  );
  const score = simulate(options, watchDomain);
  console.log(describeScore(score));
  process.exitCode = meetsTarget(score) ? 0 : 1;
} else console.log(describeStory(playDomain(options, watchDomain, options.story)));
