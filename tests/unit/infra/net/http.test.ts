import { afterEach, beforeEach, expect, test } from "vitest";
import { refusalOfHost } from "@/lib/infra/net/guard";
import { parseRetryAfter, send } from "@/lib/infra/net/http";
import { startReceiver, type Receiver } from "@/lib/server/sandbox/receiver";
import { applySettings } from "@/lib/infra/runtime/settings";

let receiver: Receiver;
beforeEach(async () => {
  applySettings({ ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8" });
  receiver = await startReceiver();
});
afterEach(() => receiver.close());

test("a request and its reply pass unchanged", async () => {
  receiver.answerWith(429, { "retry-after": "3" }, "later");
  const reply = await send({ method: "POST", url: `${receiver.url}/hook?sig=a%2Fb`, body: "ü" });
  expect(reply).toMatchObject({ status: 429, body: Buffer.from("later"), retryAfterMs: 3000 });
  expect(receiver.requests.map(({ url, body }) => [url.search, body.toString()])).toEqual([["?sig=a%2Fb", "ü"]]);
});

test.each(["127.0.0.1", "localhost"])("%s is refused before connecting, and works once allowed", async (host) => {
  const request = { method: "GET", url: receiver.url.replace("127.0.0.1", host) } as const;
  applySettings({ ALLOWED_PRIVATE_CIDRS: "" });
  await expect(send(request)).rejects.toMatchObject({
    problem: "blocked",
    message: expect.stringContaining("ALLOWED_PRIVATE_CIDRS"),
  });
  expect(await refusalOfHost(host)).toContain("loopback address");
  expect(receiver.requests).toEqual([]);

  applySettings({ ALLOWED_PRIVATE_CIDRS: "127.0.0.1" });
  expect((await send(request)).status).toBe(200);
});

test("a redirect is not followed", async () => {
  receiver.answerWith(307, { location: `${receiver.url}/elsewhere` });
  expect((await send({ method: "GET", url: receiver.url })).status).toBe(307);
  expect(receiver.requests).toHaveLength(1);
});

test.each([
  ["hang", { timeoutMs: 50 }, "timeout"],
  ["endless", { maxBytes: 1000 }, "too_large"],
  ["endless", { timeoutMs: 50, maxBytes: Infinity }, "timeout"],
  ["cut_short", {}, "cut_short"],
] as const)("%s with %j ends as %s, without the path", async (fault, limits, problem) => {
  receiver.faults.set(fault);
  await expect(send({ method: "GET", url: `${receiver.url}/s3cret`, ...limits })).rejects.toMatchObject({
    problem,
    message: expect.not.stringContaining("s3cret"),
  });
});

test("an endless reply can be cut at the limit instead", async () => {
  receiver.faults.set("endless");
  expect((await send({ method: "GET", url: receiver.url, maxBytes: 1000, truncate: true })).body).toHaveLength(1000);
});

test("a server that has stopped is unreachable", async () => {
  const stopped = await startReceiver();
  await stopped.close();
  await expect(send({ method: "GET", url: stopped.url })).rejects.toMatchObject({ problem: "unreachable" });
});

test.each([
  ["1.5", 1500],
  ["999999999", 86_400_000],
  ["Wed, 21 Oct 2015 07:28:00 GMT", 0],
  ["soon", undefined],
  [undefined, undefined],
])("Retry-After %j waits %s ms", (header, ms) => expect(parseRetryAfter(header)).toBe(ms));
