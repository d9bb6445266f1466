import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { prepare, root } from "../bin/prepare.js";

const reports = mkdtempSync(path.join(tmpdir(), "herald-reports-"));
const report = path.join(reports, "report.json");

const STAGES = {
  format: { command: ["prettier/bin/prettier.cjs", "--check", "--log-level=warn", "."] },
  lint: { command: ["eslint/bin/eslint.js", "--max-warnings=0", "."] },
  types: { command: ["typescript/bin/tsc", "--noEmit"] },
  vitest: {
    command: ["vitest/vitest.mjs", "run", "--reporter=default", "--reporter=json", `--outputFile.json=${report}`],
    count: (json) => [json.numPassedTests, json.numFailedTests, json.numPendingTests],
  },
  browser: {
    command: ["@playwright/test/cli.js", "test", "--reporter=list,json"],
    count: ({ stats }) => [stats.expected, stats.unexpected + stats.flaky, stats.skipped],
  },
  faults: {
    // Nine faults are one of each kind.
    command: ["tsx/dist/cli.mjs", "tests/faults/main.ts", "--faults=9", "--seed=1", `--report=${report}`],
    count: ({ passed, failed }) => [passed, failed, 0],
  },
};

/** Gives the numbers passed, failed and skipped. A stage that fails without a failed test counts as one failure. */
function runStage(name) {
  const { command, count } = STAGES[name];
  console.log(`\n── ${name} ──`);
  rmSync(report, { force: true });
  const { status } = spawnSync(process.execPath, [path.join("node_modules", command[0]), ...command.slice(1)], {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: report },
  });
  const [passed, failed, skipped] = count && existsSync(report) ? count(JSON.parse(readFileSync(report))) : [0, 0, 0];
  return { name, passed, failed: status === 0 ? failed : Math.max(failed, 1), skipped };
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STAGES);
if (chosen.some((name) => !Object.hasOwn(STAGES, name))) {
  console.error(`Name any of these stages, or none to run them all: ${Object.keys(STAGES).join(", ")}.`);
  process.exit(2);
}

await prepare({ pages: chosen.some((name) => STAGES[name].count) });
const results = chosen.map(runStage);
rmSync(reports, { recursive: true });

const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
console.log();
for (const { name, failed } of results) console.log(`${name.padEnd(8)} ${failed ? "FAILED" : "ok"}`);
console.log(
  `${total("passed")} passed, ${total("failed")} failed${total("skipped") ? `, ${total("skipped")} skipped` : ""}`,
);
process.exitCode = total("failed") ? 1 : 0;
