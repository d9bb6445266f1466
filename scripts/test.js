// `npm test`: runs the stages side by side, and prints each one's output when it ends.
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, constants, setPriority, tmpdir } from "node:os";
import path from "node:path";
import { performance } from "node:perf_hooks";
import { prepare, root } from "../bin/prepare.js";

/** For each test runner. Their tests also wait for timers and other processes, so this keeps every core busy. */
const WORKERS = Math.min(Math.max(2, Math.floor(availableParallelism() / 2)), 6);

const reports = mkdtempSync(path.join(tmpdir(), "herald-reports-"));
const reportOf = (name) => path.join(reports, `${name}.json`);
const tool = (file, ...args) => [path.join("node_modules", file), ...args];

/**
 * A stage with `count` runs tests, and reads the numbers passed, failed and skipped from its report. The others have no
 * time limits to meet, so they run at a low priority. `afterBuild` waits for the pages, if this run builds them.
 * `isLast` waits for all the others.
 */
const STAGES = {
  format: { command: tool("prettier/bin/prettier.cjs", "--check", "--cache", "--log-level=warn", ".") },
  // The build rewrites Next's type declarations, which these two read.
  types: { command: tool("typescript/bin/tsc", "--noEmit"), afterBuild: true },
  lint: { command: tool("eslint/bin/eslint.js", "--max-warnings=0", "."), afterBuild: true },
  vitest: {
    command: tool(
      "vitest/vitest.mjs",
      "run",
      `--maxWorkers=${WORKERS}`,
      "--reporter=default",
      "--reporter=json",
      `--outputFile.json=${reportOf("vitest")}`,
    ),
    count: (json) => [json.numPassedTests, json.numFailedTests, json.numPendingTests],
  },
  browser: {
    command: tool("@playwright/test/cli.js", "test", `--workers=${WORKERS}`, "--reporter=list,json"),
    afterBuild: true,
    count: ({ stats }) => [stats.expected, stats.unexpected + stats.flaky, stats.skipped],
  },
  faults: {
    // Ten faults are one of each kind.
    command: tool(
      "tsx/dist/cli.mjs",
      "tests/faults/main.ts",
      "--faults=10",
      "--seed=1",
      `--report=${reportOf("faults")}`,
    ),
    afterBuild: true,
    // It fails if work does not resume within a minute, which says nothing on a machine that is busy with other tests.
    isLast: true,
    count: ({ passed, failed }) => [passed, failed, 0],
  },
};
const BUILD = { command: ["scripts/build.js"], isUrgent: true };

const chosen = process.argv.length > 2 ? [...new Set(process.argv.slice(2))] : Object.keys(STAGES);
const secondsSince = (start) => Math.round((performance.now() - start) / 1000);

/** Runs a stage. One that fails without a failed test counts as one failure. */
async function run(name, { command, count, isUrgent = Boolean(count) }) {
  const start = performance.now();
  console.log(`Started ${name}.`);
  const child = spawn(process.execPath, command, {
    cwd: root,
    stdio: chosen.length === 1 ? "inherit" : ["ignore", "pipe", "pipe"],
    env: { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: reportOf(name) },
  });
  if (!isUrgent) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => output.push(chunk));
  const [code] = await once(child, "close");
  console.log(`\n── ${name} ${code === 0 ? "passed" : "FAILED"} ──\n${Buffer.concat(output)}`);

  const hasReport = count && existsSync(reportOf(name));
  const [passed, failed, skipped] = hasReport ? count(JSON.parse(readFileSync(reportOf(name)))) : [0, 0, 0];
  return { name, passed, failed: code === 0 ? failed : Math.max(failed, 1), skipped, seconds: secondsSince(start) };
}

if (chosen.some((name) => !Object.hasOwn(STAGES, name))) {
  console.error(`Name any of these stages, or none to run them all: ${Object.keys(STAGES).join(", ")}.`);
  rmSync(reports, { recursive: true });
  process.exit(2);
}

await prepare({ pages: false });
const needsPages = (name) => STAGES[name].afterBuild && STAGES[name].count;
const build = chosen.some(needsPages) ? run("build", BUILD) : undefined;

async function runInTurn(name) {
  const built = STAGES[name].afterBuild ? await build : undefined;
  if (built?.failed && needsPages(name)) return { name, passed: 0, failed: 1, skipped: 0, seconds: 0 };
  return run(name, STAGES[name]);
}

const isLast = (name) => STAGES[name].isLast;
const together = await Promise.all([build, ...chosen.filter((name) => !isLast(name)).map(runInTurn)]);
const results = [...together, ...(await Promise.all(chosen.filter(isLast).map(runInTurn)))].filter(Boolean);
rmSync(reports, { recursive: true });

const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
for (const { name, failed, seconds } of [
  ...results,
  { name: "all", failed: total("failed"), seconds: secondsSince(0) },
])
  console.log(`${name.padEnd(8)} ${(failed ? "FAILED" : "ok").padEnd(6)} ${String(seconds).padStart(4)} s`);
console.log(
  `${total("passed")} passed, ${total("failed")} failed${total("skipped") ? `, ${total("skipped")} skipped` : ""}`,
);
process.exitCode = total("failed") ? 1 : 0;
