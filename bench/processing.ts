import { formatCount, progress, type Row } from "./figures";
import { untilProcessed, type Harness } from "./harness";
import { each, sendLoad } from "./load";
import { everydayRequests } from "./webhooks";

const WORKSPACES = 8;
const PER_WORKSPACE = 5000;

/** Starts that many workers on the waiting messages, and gives the messages a second from when all are running. */
export async function processingRate(harness: Harness, workers: number): Promise<number> {
  const { database } = harness;
  await database.query("CHECKPOINT");
  const started = await Promise.all(Array.from({ length: workers }, () => harness.startWorker()));
  const { rows } = await database.query<{ now: Date }>("SELECT now()");
  await untilProcessed(harness).finally(() => Promise.all(started.map((worker) => worker.dispose())));
  const timed = await database.query<{ rate: number }>(
    `SELECT (count(*) / extract(epoch FROM max("processedAt") - $1))::float AS rate FROM "Message" WHERE "processedAt" > $1`,
    [rows[0]?.now],
  );
  return timed.rows[0]?.rate ?? NaN;
}

/** A backlog in which the webhooks of eight workspaces alternate, worked off by one, two and four workers. */
export async function measureWorkers(harness: Harness): Promise<Row[]> {
  const accounts = [];
  for (let index = 0; index < WORKSPACES; index++) {
    const { id, compose } = await harness.connect("openprovider");
    // An API key cannot create a workspace.
    await harness.database.query(
      `WITH workspace AS (INSERT INTO "Workspace" (id, name) VALUES ($1, $1))
       UPDATE "Connection" SET "workspaceId" = $1 WHERE id = $2`,
      [`wsp_${index}`, id],
    );
    accounts.push(compose);
  }
  await harness.restart("web");

  const rows: Row[] = [];
  let accepted = 0;
  // The first round creates the domains, and is not counted.
  for (const [round, workers] of [1, 1, 2, 4].entries()) {
    const requests = accounts.map((compose) => everydayRequests(compose, PER_WORKSPACE));
    const mixed = Array.from({ length: PER_WORKSPACE }, (_, index) => requests.flatMap((own) => own[index] ?? []));
    accepted += (await sendLoad(harness.herald.port, each(mixed.flat()))).accepted;
    const result = `${formatCount(await processingRate(harness, workers))}/s`;
    await harness.expectEvents(accepted);
    progress(`Workers: ${workers}, ${result}`);
    if (round > 0) rows.push({ measure: `Processing for ${WORKSPACES} workspaces, workers: ${workers}`, result });
  }
  return rows;
}
