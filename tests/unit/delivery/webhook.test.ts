import { Webhook } from "standardwebhooks";
import { describe, expect, it } from "vitest";
import { destinationKinds } from "@/lib/delivery/channels/registry";
import { generateSecret } from "@/lib/delivery/channels/signing";
import { anEvent, aNotice, useServers } from "./fixtures";

const { servers, send } = useServers();

function verify(secret: string) {
  const { body, headers } = servers.receiver.requests.at(-1)!;
  return new Webhook(secret).verify(body.toString(), headers as Record<string, string>);
}

describe("webhook", () => {
  it("sends the event, signed to Standard Webhooks under the delivery's id", async () => {
    const secret = generateSecret();
    const event = anEvent({ summary: "bücher.example was renewed 😀" });
    await send("webhook", aNotice([event]), {}, { secrets: [secret] });
    expect(verify(secret)).toEqual({ type: "domain.renew", timestamp: event.occurredAt, data: event });
    expect(servers.receiver.requests[0]?.headers["webhook-id"]).toBe("dlv_1");
    expect(() => verify(generateSecret())).toThrow();
  });

  it("verifies with either secret during a rotation", async () => {
    const secrets = [generateSecret(), generateSecret()];
    await send("webhook", aNotice(), {}, { secrets });
    for (const secret of secrets) expect(verify(secret)).toHaveProperty("data.id", "evt_1");
  });

  it("sends custom headers and hides them where the reply repeats them", async () => {
    servers.receiver.answerWith(401, {}, "bad token abcdef123456");
    const result = await send("webhook", aNotice(), { headers: { " Authorization ": "Bearer abcdef123456 " } });
    expect(servers.receiver.requests[0]?.headers.authorization).toBe("Bearer abcdef123456");
    expect(result.reply).toBe("bad token [hidden]");
  });

  it.each([
    [{ headers: { "Webhook-Signature": "x" } }, "Herald sets Webhook-Signature itself"],
    [{ headers: { Host: "x" } }, "Herald sets Host itself"],
    [{ headers: { "X Key:": "x" } }, "no spaces or colon"],
    [{ headers: { "X-Key": "a\r\nb: c" } }, "one line"],
    [{ url: "ftp://shop.example" }, "starts with https://"],
    [{ url: "shop.example/hook" }, "starts with https://"],
    [{ url: "https://me:pw@shop.example" }, "Authorization header"],
  ])("refuses %j", (config, message) => {
    const parsed = destinationKinds.webhook.config.safeParse({ url: "https://shop.example", ...config });
    expect(parsed.error?.issues[0]?.message).toContain(message);
  });
});

describe("pass-through", () => {
  const original = async () => ({ body: Buffer.from('{ "password" : "h\xe9" }', "latin1"), headers: { "x-sig": "1" } });

  it("sends the original bytes under the provider's headers", async () => {
    await send("passthrough", aNotice(), { headers: { "X-Sig": "mine" } }, { original });
    const [request] = servers.receiver.requests;
    expect(request?.body).toEqual((await original()).body);
    expect(request?.headers).toMatchObject({ "x-sig": "1", "herald-delivery": "dlv_1" });
  });

  it("keeps no reply to a payload that holds secrets", async () => {
    servers.receiver.answerWith(400, {}, "could not read hunter2");
    const notice = aNotice([anEvent({ payload: { password: "[hidden]" } })]);
    expect((await send("passthrough", notice, {}, { original })).reply).not.toContain("hunter2");
  });

  it("skips an event that has no original", async () => {
    const result = await send("passthrough", aNotice(), {}, { original: async () => undefined });
    expect(result.outcome).toBe("skipped");
    expect(servers.receiver.requests).toEqual([]);
  });
});
