import { readdirSync, statSync } from "node:fs";
import path from "node:path";
import { withClient } from "@/lib/infra/db/connection";
import { startEmbeddedPostgres } from "@/lib/server/embedded-postgres/start";
import { SECOND } from "@/lib/shared/text/dates";
import { startHerald } from "@/tests/support/process";
import { untilRebuilt } from "./background";
import { formatCount, progress, type Row } from "./figures";
import { countRows, ENV, startHarness } from "./harness";
import { EVENTS_PER_DOMAIN, openPortfolio } from "./portfolio";

interface OlderFolder {
  dataDir: string;
  events: number;
}

/** Lets the release that is built in `checkout` fill a data folder, as `read` fills its database, and stops it. */
export async function fillOlderRelease(checkout: string, events: number): Promise<OlderFolder> {
  const harness = await startHarness({ program: path.resolve(checkout, "bin/herald.js") });
  try {
    await (await openPortfolio(harness)).growTo(events / EVENTS_PER_DOMAIN);
  } finally {
    await harness.database.end();
    await harness.herald.stop();
  }
  return { dataDir: harness.herald.dataDir, events };
}

/** Starts this release on that folder, and fails unless every event is still there. */
export async function measureUpgrade({ dataDir, events }: OlderFolder): Promise<Row[]> {
  const startedAt = Date.now();
  const seconds = (from: number, to: number): string => `${formatCount((to - from) / SECOND)} s`;
  const herald = await startHerald({ dataDir, env: ENV });
  try {
    const readyAt = Date.now();
    progress(herald.output());
    const backups = path.join(dataDir, "backups");
    const backup = statSync(path.join(backups, readdirSync(backups)[0] ?? ""));
    await withClient((await startEmbeddedPostgres(dataDir)).url, async (database) => {
      const count = (rows: string): Promise<number> => countRows(database, rows);
      await untilRebuilt({ count });
      const kept = await count(`"Event" WHERE source = 'webhook'`);
      if (kept !== events) throw new Error(`The upgrade left ${kept} of ${events} events.`);
    });
    // The backup is renamed, which sets this time, once it has been read back.
    const backedUpAt = backup.ctimeMs;
    return [
      {
        measure: `Upgrade of ${formatCount(events)} events: the backup`,
        result: `${seconds(startedAt, backedUpAt)}, ${formatCount(backup.size / 1e6)} MB`,
      },
      { measure: "Then the migrations, until Herald is ready", result: seconds(backedUpAt, readyAt) },
      { measure: "Then the rebuild, in the background", result: seconds(readyAt, Date.now()) },
    ];
  } finally {
    await herald.dispose();
  }
}
