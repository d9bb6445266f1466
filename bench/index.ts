import { rmSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { startEmbeddedPostgres } from "@/lib/server/embedded-postgres/start";
import { temporaryFolder } from "@/tests/support/process";
import { measureDelivering } from "./delivering";
import { progress, table, type Row } from "./figures";
import { measureHeavyInput } from "./heavy-input";
import { measureReading } from "./reading";
import { measureReceiving } from "./receiving";
import { withHarness } from "./harness";
import { measureWorkers } from "./processing";
import { measureStarting } from "./starting";
import { fillOlderRelease, measureUpgrade } from "./upgrading";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { events: { type: "string", default: "1000000" }, from: { type: "string" } },
});
const events = Number(values.events);

const PARTS: Record<string, (serverUrl: string) => Promise<Row[]>> = {
  receive: (url) => withHarness(url, measureReceiving),
  deliver: (url) => withHarness(url, (harness) => measureDelivering(harness, events / 10)),
  read: (url) => withHarness(url, (harness) => measureReading(harness, events)),
  workers: (url) => withHarness(url, measureWorkers),
  heavy: measureHeavyInput,
  start: measureStarting,
};
const { from } = values;
if (from) PARTS.upgrade = async () => measureUpgrade(await fillOlderRelease(from, events));

if (positionals.some((name) => !Object.hasOwn(PARTS, name)) || !(events >= 30_000 && events % 100 === 0)) {
  console.error(
    `Name any of ${Object.keys(PARTS).join(", ")}, or none for all. --events takes a multiple of 100, from 30000.`,
  );
  console.error("For the part upgrade, --from names a built checkout of an older release.");
  process.exit(2);
}

const folder = temporaryFolder();
const postgres = await startEmbeddedPostgres(folder, { durable: true });
async function cleanUp(): Promise<void> {
  await postgres.stop();
  rmSync(folder, { recursive: true, force: true });
}
process.once("SIGINT", () => void cleanUp().finally(() => process.exit(130)));

try {
  const rows: Row[] = [];
  for (const [name, measure] of Object.entries(PARTS)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    progress(`Measuring: ${name}`);
    rows.push(...(await measure(postgres.url)));
  }
  const machine = `${availableParallelism()} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`\n${machine}, Node ${process.versions.node}, fsync on\n\n${table(rows)}`);
} finally {
  await cleanUp();
}
