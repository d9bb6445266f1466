import { beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { db } from "@/lib/infra/db/database";
import { onSignal, signal, TOPICS } from "@/lib/infra/db/signals";
import type { Client } from "../../support/client";
import { raise } from "../../support/deliveries";
import { useHerald } from "../../support/herald";

const herald = useHerald({ worker: false });

/** Opens a stream, and waits until it has named every topic and has nothing more to say. */
async function follow(client: Client) {
  const closed = new AbortController();
  onTestFinished(() => closed.abort());
  const stream = { topics: [] as string[], ended: false };
  const reply = await fetch(`${herald.url}/api/v1/live`, { headers: client.headers, signal: closed.signal });
  expect(reply.headers.get("content-type")).toBe("text/event-stream");
  const sink = new WritableStream<string>({
    write: (text) => void stream.topics.push(...[...text.matchAll(/^data: (\w+)$/gm)].map((match) => match[1]!)),
    close: () => void (stream.ended = true),
  });
  reply
    .body!.pipeThrough(new TextDecoderStream())
    .pipeTo(sink)
    .catch(() => undefined);
  await expect.poll(() => stream.topics).toEqual([...TOPICS]);
  stream.topics.length = 0;
  return stream;
}

// Listening starts with a signal on every topic, which would pass for the ones that these tests expect.
beforeAll(async () => {
  let listening = false;
  const stop = onSignal(() => (listening = true));
  await vi.waitUntil(() => listening, 10_000);
  return stop;
});

describe("the live stream", () => {
  it("tells of a new event, and of its acknowledgement", async () => {
    const ws = await herald.workspace();
    const stream = await follow(await ws.as("viewer"));
    const ids = await raise(ws, 1, { domains: [] });
    await expect.poll(() => stream.topics).toEqual(["events"]);
    await ws.post("/events/ack", { ids });
    await expect.poll(() => stream.topics).toEqual(["events", "events"]);
  });

  it("says nothing of other workspaces", async () => {
    const [ws, other] = [await herald.workspace(), await herald.workspace()];
    const stream = await follow(ws);
    await raise(other);
    await signal("replays", ws.id);
    await expect.poll(() => stream.topics).toEqual(["replays"]);
  });

  it("folds a burst into a few messages", async () => {
    const ws = await herald.workspace();
    const stream = await follow(ws);
    await Promise.all(Array.from({ length: 200 }, () => signal("messages", ws.id)));
    await signal("replays", ws.id);
    await expect.poll(() => stream.topics).toContain("replays");
    expect(stream.topics).toContain("messages");
    expect(stream.topics.length).toBeLessThan(100);
  });

  it("ends for someone who is removed, and goes on for the rest", async () => {
    const ws = await herald.workspace();
    const member = await ws.as("member");
    const [removed, kept] = [await follow(member), await follow(ws)];
    await db().membership.deleteMany({ where: { userId: member.userId } });
    await signal("people", ws.id);
    await expect.poll(() => removed).toEqual({ topics: [], ended: true });
    await expect.poll(() => kept).toEqual({ topics: ["people"], ended: false });
  });

  it("is closed to strangers", async () => {
    expect((await herald.nobody.call("GET", "/live")).status).toBe(401);
  });
});
