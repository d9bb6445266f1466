import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { until } from "@/lib/demo/client";
import type { ApiEvent } from "@/lib/events/shape";
import { whole, type Row } from "./figures";
import { each, sendLoad } from "./load";
import type { Rig } from "./rig";
import { everydayRequests } from "./webhooks";

const EVENTS = 20_000;

/** A webhook destination for every event, whose receiver hands each to `onEvent`. Gives a function that removes it. */
export async function addReceiver({ call }: Rig, onEvent: (event: ApiEvent) => void): Promise<() => Promise<void>> {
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

/** From the first webhook sent to the last one delivered, so receiving and processing are inside the figure. */
export async function measureDelivering(rig: Rig): Promise<Row[]> {
  const requests = everydayRequests((await rig.connect("openprovider")).compose, EVENTS);
  const delivered = new Set<string>();
  const removeReceiver = await addReceiver(rig, ({ id, source }) => source === "webhook" && delivered.add(id));
  const started = performance.now();
  const { accepted } = await sendLoad(rig.herald.port, each(requests));
  await until("the deliveries", () => delivered.size >= accepted);
  const rate = (accepted * 1000) / (performance.now() - started);
  await rig.expectEvents(accepted);
  await removeReceiver();
  return [
    {
      measure: "Webhook deliveries to a local receiver",
      result: `${whole(rate)}/s`,
      target: "500/s",
      met: rate >= 500,
    },
  ];
}
