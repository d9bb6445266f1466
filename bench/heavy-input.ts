import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { providers } from "@/lib/providers/registry";
import { until } from "@/lib/server/demo/client";
import { payloadFor } from "@/lib/server/sandbox/opensrs/events";
import { replyEnvelope } from "@/lib/server/sandbox/opensrs/wire";
import { startReceiver } from "@/lib/server/sandbox/receiver";
import { MAX_UPLOAD_BYTES } from "@/lib/shared/model/uploads";
import { SECOND } from "@/lib/shared/text/dates";
import { formatCount, milliseconds, progress, type Row } from "./figures";
import { PATIENCE, withHarness, type Harness } from "./harness";
import { CONFIGS } from "./webhooks";

const HEAP_MB = 512;

/** Gives Herald the input, waits until it has dealt with it, and says what became of it. */
type HeavyInput = (harness: Harness) => Promise<string>;

function waitFor({ herald }: Harness, what: string, done: () => Promise<boolean> | boolean): Promise<void> {
  const isDead = (): boolean => herald.child.exitCode !== null || herald.child.signalCode !== null;
  return until(what, () => (isDead() ? Promise.reject(new Error("Herald died")) : done()), PATIENCE);
}

function processed(harness: Harness): Promise<void> {
  const pending = `(SELECT FROM "Message" WHERE status = 'pending' LIMIT 1) AS next`;
  return waitFor(harness, "the messages to be read", async () => (await harness.count(pending)) === 0);
}

async function postColdMail({ herald }: Harness, path: string, payload: object): Promise<void> {
  const body = Buffer.from(JSON.stringify(payload));
  const headers = providers.coldmail.webhook?.sign(body, CONFIGS.coldmail, new Date());
  const { status } = await fetch(herald.url + path, { method: "POST", headers, body });
  if (status !== 200) throw new Error(`A webhook was answered with ${status}`);
}

const manyDomains: HeavyInput = async (harness) => {
  const { path } = await harness.connect("coldmail");
  const orders = Array.from({ length: 8 }, (_, order) => ({
    event: "mailbox.order.success",
    eventId: `order-${order}`,
    data: { domains: Array.from({ length: 60_000 }, (_, index) => `${order}-${index.toString(36)}.example`) },
  }));
  await Promise.all(orders.map((order) => postColdMail(harness, path, order)));
  await processed(harness);
  return `${formatCount(await harness.count(`"Domain"`))} domains stored`;
};

const longPollReply: HeavyInput = async (harness) => {
  const event = payloadFor("DOMAIN.RENEWED", { domain: "long.example" }, { last_note: "word ".repeat(3_300_000) });
  let waiting = [event];
  const server = createServer((request, response) =>
    request.once("data", (command: Buffer) => {
      if (command.includes(">ACK<")) waiting = [];
      response.end(replyEnvelope({ is_success: 1, attributes: { total: waiting.length, events: waiting } }));
    }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const baseUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const config = { username: "bench", apiKey: "bench-api-key", baseUrl };
    await harness.call("POST /api/v1/connections", { body: { provider: "opensrs", name: "OpenSRS", config } });
    await waitFor(harness, "the provider ACK", () => waiting.length === 0);
    await processed(harness);
    return `${await harness.count(`"Event" WHERE source = 'poll'`)} event stored`;
  } finally {
    server.close().closeAllConnections();
  }
};

const heavyDigest: HeavyInput = async (harness) => {
  const receiver = await startReceiver();
  try {
    await harness.call("POST /api/v1/destinations", {
      body: { kind: "slack", name: "Digest", config: { url: receiver.url }, notifyOn: "all", schedule: "daily" },
    });
    const { path } = await harness.connect("coldmail");
    for (let index = 0; index < 500; index++) {
      const data = { domainName: `shop${index}.example`, padding: "x".repeat(1_040_000) };
      await postColdMail(harness, path, { event: "domain.order.success", eventId: `order-${index}`, data });
    }
    await processed(harness);
    await harness.database.query(`UPDATE "Delivery" SET "dueAt" = now() WHERE status = 'pending'`);
    await waitFor(
      harness,
      "the digest",
      async () => (await harness.count(`"Delivery" WHERE status = 'pending'`)) === 0,
    );
    return `${await harness.count(`"Delivery" WHERE status = 'succeeded'`)} delivered`;
  } finally {
    await receiver.close();
  }
};

function upload(makeFile: () => string): HeavyInput {
  return async (harness) => {
    const { id } = await harness.call("POST /api/v1/connections", {
      body: { provider: "opensrs", name: "OpenSRS", config: { useApi: false } },
    });
    const input = { params: { id }, body: new Blob([makeFile()]) };
    const refusal = await harness.call("POST /api/v1/connections/{id}/uploads", input).then(
      () => undefined,
      (error: Error) => /gave (4\d\d)/.exec(error.message)?.[1] ?? Promise.reject(error),
    );
    await processed(harness);
    return refusal ? `refused with ${refusal}` : `${formatCount(await harness.count(`"Message"`))} stored`;
  };
}

function filled(unit: string, bytes: number = MAX_UPLOAD_BYTES - 1000): string {
  return unit.repeat(bytes / unit.length);
}

const renewal = (index: number): object => payloadFor("DOMAIN.RENEWED", { domain: `shop${index}.example` });

function pollReplyOf(bytes: number): string {
  const replyWith = (length: number): string =>
    replyEnvelope({ is_success: 1, attributes: { events: Array.from({ length }, (_, index) => renewal(index)) } });
  return replyWith(Math.floor((bytes / replyWith(1000).length) * 1000));
}

const INPUTS: Record<string, HeavyInput> = {
  "8 webhooks that each name 60,000 domains": manyDomains,
  "a poll reply of 16 MB, mostly one text": longPollReply,
  "500 events of 1 MB in one digest": heavyDigest,
  "an upload of 20 MB of empty objects": upload(() => `[${filled("{},")}{}]`),
  "an upload of 20 MB of blank lines": upload(() => `{}${filled("\n")}{}`),
  "an upload of 18 MB of XML": upload(() => pollReplyOf(18 * 2 ** 20)),
};

async function measure(harness: Harness, name: string, input: HeavyInput): Promise<Row> {
  const { url } = harness.herald;
  // The first request loads the route.
  await fetch(`${url}/api/health`);
  let slowest = 0;
  let failures = 0;
  const finished = new AbortController();
  async function askForHealth(): Promise<void> {
    for (; !finished.signal.aborted; await sleep(50)) {
      const sentAt = performance.now();
      const reply = await fetch(`${url}/api/health`).catch(() => undefined);
      await reply?.arrayBuffer();
      if (!reply?.ok) failures += 1;
      slowest = Math.max(slowest, performance.now() - sentAt);
    }
  }
  const asking = askForHealth();
  const startedAt = performance.now();
  const outcome = await input(harness).catch((error: Error) => {
    failures += 1;
    return error.message;
  });
  finished.abort();
  await asking;
  return {
    measure: `Slowest health check during ${name}`,
    result: `${milliseconds(slowest)}; ${outcome} after ${formatCount((performance.now() - startedAt) / SECOND)} s`,
    target: "1 s",
    met: failures === 0 && slowest < SECOND,
  };
}

/** The heaviest input that Herald's limits allow, each on a new server with a small heap. */
export async function measureHeavyInput(serverUrl: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, input] of Object.entries(INPUTS)) {
    const env = { NODE_OPTIONS: `--max-old-space-size=${HEAP_MB}` };
    const row = await withHarness(serverUrl, (harness) => measure(harness, name, input), env);
    progress(`${name}: ${row.result}`);
    rows.push(row);
  }
  return rows;
}
