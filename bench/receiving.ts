import { median, milliseconds, progress, whole, type Row } from "./figures";
import { each, sendLoad, type Load } from "./load";
import { installNodeRed, startPeer } from "./peers";
import type { Rig } from "./rig";
import { everydayRequests } from "./webhooks";

const ROUNDS = 3;
const PER_ROUND = 30_000;
const WARM_UP = 5000;
/** More senders at once than the receiver lets wait. */
const CROWD = 6000;

function summary(loads: readonly Load[]): { perSecond: number; p99: number; text: string } {
  const [perSecond, p99] = [median(loads.map((load) => load.perSecond)), median(loads.map((load) => load.p99))];
  return { perSecond, p99, text: `${whole(perSecond)}/s, p99 ${milliseconds(p99)}` };
}

/** Herald and its peers take turns with the very same requests, each with the machine to itself. */
export async function measureReceiving(rig: Rig): Promise<Row[]> {
  const version = installNodeRed();
  const { compose, path } = await rig.connect("openprovider");
  await rig.database.query(
    "CREATE TABLE peer_webhook (id bigserial PRIMARY KEY, at timestamptz DEFAULT now(), body text)",
  );
  const peers = {
    "node-red": await startPeer("node-red", rig.databaseUrl, path),
    bare: await startPeer("bare", rig.databaseUrl, path),
  };
  const loads: Record<"herald" | keyof typeof peers, Load[]> = { herald: [], "node-red": [], bare: [] };
  let accepted = 0;
  try {
    for (let round = 0; round <= ROUNDS; round++) {
      const requests = everydayRequests(compose, round === 0 ? WARM_UP : PER_ROUND);
      for (const name of ["node-red", "bare", "herald"] as const) {
        await rig.database.query("TRUNCATE peer_webhook; CHECKPOINT");
        const load = await sendLoad(name === "herald" ? rig.herald.port : peers[name].port, each(requests));
        if (name === "herald") await rig.expectEvents((accepted += load.accepted));
        else if ((await rig.count("peer_webhook")) !== load.accepted)
          throw new Error(`The peer ${name} lost webhooks.`);
        if (round > 0) loads[name].push(load);
        progress(`${round === 0 ? "Warm-up" : `Round ${round}`}, ${name}: ${summary([load]).text}`);
      }
    }
  } finally {
    await Promise.all(Object.values(peers).map((peer) => peer.stop()));
  }

  const crowd = await sendLoad(rig.herald.port, each(everydayRequests(compose, PER_ROUND)), CROWD);
  await rig.expectEvents((accepted += crowd.accepted));

  await rig.restart("web");
  const rates: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const backlog = await sendLoad(rig.herald.port, each(everydayRequests(compose, PER_ROUND)));
    await rig.database.query("CHECKPOINT");
    const worker = await rig.startWorker();
    const { rows } = await rig.database.query<{ now: Date }>("SELECT now()");
    await rig.expectEvents((accepted += backlog.accepted)).finally(() => worker.dispose());
    const timed = await rig.database.query<{ rate: number }>(
      `SELECT (count(*) / extract(epoch FROM max("processedAt") - $1))::float AS rate FROM "Message" WHERE "processedAt" > $1`,
      [rows[0]?.now],
    );
    rates.push(timed.rows[0]?.rate ?? NaN);
    progress(`Round ${round + 1}, processing: ${whole(rates.at(-1) ?? NaN)}/s`);
  }

  const [herald, nodeRed, processed] = [summary(loads.herald), summary(loads["node-red"]), median(rates)];
  const times = (rate: number): string => `${(rate / nodeRed.perSecond).toFixed(1)}×`;
  return [
    {
      measure: "Durable webhook replies, worker running",
      result: `${herald.text} (${times(herald.perSecond)})`,
      target: "2× Node-RED, lower p99",
      met: herald.perSecond >= 2 * nodeRed.perSecond && herald.p99 < nodeRed.p99,
    },
    { measure: `Peer: Node-RED ${version}`, result: nodeRed.text },
    { measure: "Peer: bare node:http, shared commits", result: summary(loads.bare).text },
    {
      measure: "Messages into events and domain state",
      result: `${whole(processed)}/s (${times(processed)})`,
      target: "1× Node-RED's inserts",
      met: processed >= nodeRed.perSecond,
    },
    {
      measure: `Replies to ${whole(CROWD)} connections at once`,
      result: [...crowd.replies].map(([status, count]) => `${whole(count)} × ${status}`).join(", "),
    },
    {
      measure: "Events stored, of 200s given",
      result: `${whole(await rig.count(`"Event" WHERE source = 'webhook'`))} of ${whole(accepted)}`,
    },
  ];
}
