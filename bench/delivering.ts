import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { until } from "@/lib/server/demo/client";
import type { ApiEvent } from "@/lib/core/events/schemas";
import { formatCount, type Row } from "./figures";
import { each, sendLoad } from "./load";
import { watchMemory } from "./memory";
import { PATIENCE, type Harness } from "./harness";
import { everydayRequests } from "./webhooks";

/** A webhook destination for every event, whose receiver hands each to `onEvent`. Gives a function that removes it. */
export async function addReceiver({ call }: Harness, onEvent: (event: ApiEvent) => void): Promise<() => Promise<void>> {
  const server = createServer((request, response) => {
    void text(request).then((body) => {
      onEvent((JSON.parse(body) as { data: ApiEvent }).data);
      response.end();
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const config = { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
  const { id } = await call("POST /api/v1/destinations", {
    body: { kind: "webhook", name: "Receiver", config, notifyOn: "all" },
  });
  return async () => {
    await call("DELETE /api/v1/destinations/{id}", { params: { id } });
    server.close().closeAllConnections();
  };
}

/** The first figure runs from the first webhook sent to the last one delivered, so it includes receiving and processing. */
export async function measureDelivering(harness: Harness, events: number): Promise<Row[]> {
  const requests = everydayRequests((await harness.connect("openprovider")).compose, events);
  const delivered = new Set<string>();
  const removeReceiver = await addReceiver(harness, ({ id, source }) => source === "webhook" && delivered.add(id));

  async function rateOf(measure: string, start: () => Promise<number>): Promise<Row> {
    delivered.clear();
    const started = performance.now();
    const owed = await start();
    await until("the deliveries", () => delivered.size >= owed, PATIENCE);
    const rate = (owed * 1000) / (performance.now() - started);
    return { measure, result: `${formatCount(rate)}/s`, target: "500/s", met: rate >= 500 };
  }

  const live = await rateOf(
    "Webhook deliveries to a local receiver",
    async () => (await sendLoad(harness.herald.port, each(requests))).accepted,
  );
  await harness.expectEvents(delivered.size);
  const memory = watchMemory(harness, "during that replay");
  const replayed = await rateOf(
    `A replay of ${formatCount(events)} events`,
    async () => (await harness.call("POST /api/v1/events/replay", { body: { filter: { source: "webhook" } } })).count,
  );
  const rows = [live, replayed, memory()];
  await removeReceiver();
  return rows;
}
