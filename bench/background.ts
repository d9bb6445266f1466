import { setTimeout as sleep } from "node:timers/promises";
import { until } from "@/lib/server/demo/client";
import { dayFromNow } from "@/lib/server/sandbox/story";
import { SECOND } from "@/lib/shared/text/dates";
import { formatCount, milliseconds, progress, type Row } from "./figures";
import { PATIENCE, untilProcessed, type Harness } from "./harness";
import { each, sendLoad } from "./load";
import { watchMemory } from "./memory";

const REPROCESSED = 30_000;
const IMPORTED = 50_000;
const GAP_MS = 500;

/** Runs `work`, and meanwhile times one webhook after another, from its sending until its event is stored. */
async function whileLive(harness: Harness, name: string, work: () => Promise<void>): Promise<[Row, seconds: number]> {
  const { id, compose } = await harness.connect("openprovider");
  const finished = new AbortController();
  let slowest = 0;
  async function sendWebhooks(): Promise<void> {
    for (let sent = 1; !finished.signal.aborted; sent++) {
      const sentAt = performance.now();
      const request = compose("registrationCompleted", { domain: "live.example" });
      const { accepted } = await sendLoad(harness.herald.port, each([request]), 1);
      if (accepted !== 1) throw new Error(`Herald refused a webhook during ${name}.`);
      while ((await harness.count(`"Event" WHERE "connectionId" = '${id}' AND source = 'webhook'`)) < sent) {
        if (performance.now() - sentAt > PATIENCE) throw new Error(`A webhook became no event during ${name}.`);
        await sleep(20);
      }
      slowest = Math.max(slowest, performance.now() - sentAt);
      await sleep(GAP_MS);
    }
  }
  const startedAt = performance.now();
  await Promise.all([sendWebhooks(), work().finally(() => finished.abort())]);
  const seconds = (performance.now() - startedAt) / SECOND;
  progress(`${name}: ${formatCount(seconds)} s, slowest live event ${milliseconds(slowest)}`);
  const measure = `Slowest live event behind ${name}`;
  return [{ measure, result: milliseconds(slowest), target: "1 s", met: slowest < SECOND }, seconds];
}

async function reprocess(harness: Harness): Promise<void> {
  const { rows } = await harness.database.query<{ to: Date }>(
    `SELECT max("receivedAt") AS to FROM (SELECT "receivedAt" FROM "Message" ORDER BY id LIMIT ${REPROCESSED}) AS first`,
  );
  const { count } = await harness.call("POST /api/v1/messages/reprocess", {
    body: { filter: { to: rows[0]?.to.toISOString() } },
  });
  if (count < REPROCESSED) throw new Error(`Only ${count} messages were reprocessed.`);
  await untilProcessed(harness);
}

async function importFile({ call, count }: Harness): Promise<void> {
  const lines = Array.from(
    { length: IMPORTED },
    (_, index) => `file-${index}.example,${dayFromNow(60 + (index % 300))}`,
  );
  const { id } = await call("POST /api/v1/imports", { body: new Blob([["Domain,Expiry", ...lines].join("\n")]) });
  const isDone = async (): Promise<boolean> =>
    Boolean((await call("GET /api/v1/imports/{id}", { params: { id } })).finishedAt);
  await until("the import", isDone, PATIENCE);
  const imported = await count(`"Domain" WHERE name LIKE 'file-%'`);
  if (imported !== IMPORTED) throw new Error(`The import added ${imported} of ${IMPORTED} domains.`);
}

export function untilRebuilt({ count }: Pick<Harness, "count">): Promise<void> {
  return until("the rebuild", async () => (await count(`"StateRebuild"`)) === 0, PATIENCE);
}

/** Long work on a filled database, and how long it keeps news waiting. */
export async function measureBackgroundWork(harness: Harness, domains: number): Promise<Row[]> {
  await harness.database.query(
    `INSERT INTO "StateRebuild" ("workspaceId", total) SELECT "workspaceId", count(*) FROM "Domain" GROUP BY 1`,
  );
  // As after an upgrade.
  await harness.restart("all");
  const memory = watchMemory(harness, "during the rebuild");
  const [behindRebuild, seconds] = await whileLive(harness, "a rebuild", () => untilRebuilt(harness));
  const rebuildMemory = memory();
  const [behindReprocess] = await whileLive(harness, `a reprocess of ${formatCount(REPROCESSED)}`, () =>
    reprocess(harness),
  );
  const [behindImport] = await whileLive(harness, `an import of ${formatCount(IMPORTED)} rows`, () =>
    importFile(harness),
  );
  return [
    {
      measure: `Rebuilding the state of ${formatCount(domains)} domains`,
      result: `${formatCount(seconds)} s`,
      target: "120 s for 100,000",
      met: seconds / domains < 120 / 100_000,
    },
    rebuildMemory,
    behindRebuild,
    behindReprocess,
    behindImport,
  ];
}
