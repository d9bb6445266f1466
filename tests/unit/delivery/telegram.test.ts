import { expect, it } from "vitest";
import { destinationKinds } from "@/lib/delivery/channels/registry";
import { MOVED_CHAT } from "@/lib/server/sandbox/telegram";
import { aNotice, useServers } from "./fixtures";

const { servers, send } = useServers();
const bodies = () => servers.receiver.requests.map(({ body }) => JSON.parse(body.toString()));
const refuse = (status: number, description: string, parameters?: object) =>
  servers.receiver.answerWith(status, {}, JSON.stringify({ ok: false, error_code: status, description, parameters }));

it("sends text that is not markup to a topic, from values as people paste them", async () => {
  const config = { botToken: " bot123:abc-DEF ", chatId: -100, threadId: "7", baseUrl: `${servers.receiver.url}/` };
  expect(await send("telegram", aNotice(), config)).toMatchObject({ outcome: "succeeded" });
  expect(servers.receiver.requests[0]?.url.pathname).toBe("/bot123:abc-DEF/sendMessage");
  expect(bodies()).toMatchObject([{ chat_id: "-100", message_thread_id: 7 }]);
  expect(bodies()[0]).not.toHaveProperty("parse_mode");
});

it.each([
  [{ botToken: "123:abc/../getMe" }, "botToken"],
  [{ chatId: "https://t.me/desk" }, "chatId"],
  [{ threadId: "general" }, "threadId"],
  [{ baseUrl: "api.telegram.org" }, "baseUrl"],
])("refuses %j", (wrong, field) => {
  const { error } = destinationKinds.telegram.config.safeParse({ botToken: "123:abc", chatId: "@desk", ...wrong });
  expect(error?.issues.map(({ path }) => path[0])).toEqual([field]);
});

it("waits as long as the answer's body asks", async () => {
  refuse(429, "Too Many Requests: retry after 31", { retry_after: 31 });
  expect(await send("telegram")).toMatchObject({ outcome: "failed", retryAfterMs: 31_000 });
});

it("gives Telegram's reason, and never the token", async () => {
  refuse(403, "Forbidden: bot was kicked, b0t-t0ken-value");
  const result = await send("telegram");
  expect(result.error).toBe("Telegram refused the message: Forbidden: bot was kicked, [hidden]");
  expect(JSON.stringify(result)).not.toContain("t0ken");
});

it("follows a group that has become a supergroup", async () => {
  expect(await send("telegram", aNotice(), { chatId: MOVED_CHAT.from })).toMatchObject({ outcome: "succeeded" });
  expect(bodies().map(({ chat_id }) => Number(chat_id))).toEqual([MOVED_CHAT.from, MOVED_CHAT.to]);
});

it("does not take another server's 200 for a delivery", async () => {
  servers.receiver.faults.set("html");
  expect(await send("telegram")).toMatchObject({
    outcome: "failed",
    error: expect.stringContaining("not from Telegram"),
  });
});
