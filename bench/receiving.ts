import { median, milliseconds, progress, formatCount, type Row } from "./figures";
import { each, sendLoad, type Load } from "./load";
import { installNodeRed, startPeer } from "./peers";
import type { Harness } from "./harness";
import { processingRate } from "./processing";
import { everydayRequests } from "./webhooks";

const ROUNDS = 3;
const PER_ROUND = 30_000;
const WARM_UP = 5000;
/** More senders at once than the receiver lets wait. */
const CROWD = 6000;

function summary(loads: readonly Load[]): { perSecond: number; p99: number; text: string } {
  const [perSecond, p99] = [median(loads.map((load) => load.perSecond)), median(loads.map((load) => load.p99))];
  return { perSecond, p99, text: `${formatCount(perSecond)}/s, p99 ${milliseconds(p99)}` };
}

/** Herald and its peers take turns with the very same requests, each with the machine to itself. */
export async function measureReceiving(harness: Harness): Promise<Row[]> {
  const version = installNodeRed();
  const { compose, path } = await harness.connect("openprovider");
  await harness.database.query(
    "CREATE TABLE peer_webhook (id bigserial PRIMARY KEY, at timestamptz DEFAULT now(), body text)",
  );
  const peers = {
    "node-red": await startPeer("node-red", harness.databaseUrl, path),
    bare: await startPeer("bare", harness.databaseUrl, path),
  };
  const loads: Record<"herald" | keyof typeof peers, Load[]> = { herald: [], "node-red": [], bare: [] };
  let accepted = 0;
  try {
    for (let round = 0; round <= ROUNDS; round++) {
      const requests = everydayRequests(compose, round === 0 ? WARM_UP : PER_ROUND);
      for (const name of ["node-red", "bare", "herald"] as const) {
        await harness.database.query("TRUNCATE peer_webhook; CHECKPOINT");
        const load = await sendLoad(name === "herald" ? harness.herald.port : peers[name].port, each(requests));
        if (name === "herald") await harness.expectEvents((accepted += load.accepted));
        else if ((await harness.count("peer_webhook")) !== load.accepted)
          throw new Error(`The peer ${name} lost webhooks.`);
        if (round > 0) loads[name].push(load);
        progress(`${round === 0 ? "Warm-up" : `Round ${round}`}, ${name}: ${summary([load]).text}`);
      }
    }
  } finally {
    await Promise.all(Object.values(peers).map((peer) => peer.stop()));
  }

  const crowd = await sendLoad(harness.herald.port, each(everydayRequests(compose, PER_ROUND)), CROWD);
  await harness.expectEvents((accepted += crowd.accepted));

  await harness.restart("web");
  const rates: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    accepted += (await sendLoad(harness.herald.port, each(everydayRequests(compose, PER_ROUND)))).accepted;
    rates.push(await processingRate(harness, 1));
    await harness.expectEvents(accepted);
    progress(`Round ${round + 1}, processing: ${formatCount(rates.at(-1) ?? NaN)}/s`);
  }

  const [herald, nodeRed, processed] = [summary(loads.herald), summary(loads["node-red"]), median(rates)];
  const times = (rate: number): string => `${(rate / nodeRed.perSecond).toFixed(2)}×`;
  return [
    {
      measure: "Durable webhook replies, worker running",
      result: `${herald.text} (${times(herald.perSecond)})`,
      target: "3× Node-RED, lower p99",
      met: herald.perSecond >= 3 * nodeRed.perSecond && herald.p99 < nodeRed.p99,
    },
    { measure: `Peer: Node-RED ${version}`, result: nodeRed.text },
    { measure: "Peer: bare node:http, shared commits", result: summary(loads.bare).text },
    {
      measure: "Messages into events and domain state",
      result: `${formatCount(processed)}/s (${times(processed)})`,
      target: "1.25× Node-RED's inserts",
      met: processed >= 1.25 * nodeRed.perSecond,
    },
    {
      measure: `Replies to ${formatCount(CROWD)} connections at once`,
      result: [...crowd.replies].map(([status, count]) => `${formatCount(count)} × ${status}`).join(", "),
    },
    {
      measure: "Events stored, of 200s given",
      result: `${formatCount(await harness.count(`"Event" WHERE source = 'webhook'`))} of ${formatCount(accepted)}`,
    },
  ];
}
