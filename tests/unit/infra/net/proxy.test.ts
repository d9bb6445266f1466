import { once } from "node:events";
import { createServer } from "node:http";
import { connect, type AddressInfo } from "node:net";
import { pipeline } from "node:stream";
import { afterEach, expect, onTestFinished, test } from "vitest";
import { send } from "@/lib/infra/net/http";
import { bypassesProxy } from "@/lib/infra/net/proxy";
import { applySettings, parseSettings } from "@/lib/infra/runtime/settings";
import { startReceiver } from "@/lib/server/sandbox/receiver";
import { startTlsProxy } from "../../../support/tls-proxy";

afterEach(() => applySettings({ HTTPS_PROXY: "", NO_PROXY: "", ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8" }));

/** A forward proxy that needs a login, and an HTTPS server whose certificate nobody trusts. */
async function setUp(login = "desk:p%40ss") {
  const receiver = await startReceiver();
  const secure = await startTlsProxy(Number(new URL(receiver.url).port));
  const port = Number(new URL(secure.url).port);
  const tunnels: string[] = [];
  const proxy = createServer().on("connect", ({ url, headers }, client) => {
    if (headers["proxy-authorization"] !== `Basic ${btoa("desk:p@ss")}`) return client.end("HTTP/1.1 407 No\r\n\r\n");
    tunnels.push(url!);
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    pipeline(client, connect(port, "127.0.0.1"), client, () => undefined);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(async () => void (await Promise.all([proxy.close(), secure.close(), receiver.close()])));
  applySettings({ HTTPS_PROXY: `http://${login}@127.0.0.1:${(proxy.address() as AddressInfo).port}` });
  return { tunnels, port, get: () => send({ method: "GET", url: `https://localhost:${port}/` }) };
}

test("HTTPS goes through the proxy to the address that the guard permitted, and its certificate is checked", async () => {
  const { tunnels, port, get } = await setUp();
  await expect(get()).rejects.toThrow("SELF_SIGNED");
  expect(tunnels).toEqual([`127.0.0.1:${port}`]);
});

test("the proxy is not asked for an address that the guard refuses, or that NO_PROXY covers", async () => {
  const { tunnels, get } = await setUp();
  applySettings({ ALLOWED_PRIVATE_CIDRS: "" });
  await expect(get()).rejects.toMatchObject({ problem: "blocked" });
  applySettings({ ALLOWED_PRIVATE_CIDRS: "127.0.0.0/8", NO_PROXY: "localhost" });
  await expect(get()).rejects.toThrow("SELF_SIGNED");
  expect(tunnels).toEqual([]);
});

test("a proxy's refusal is named as the proxy's", async () => {
  await expect((await setUp("desk:wrong")).get()).rejects.toThrow("The proxy in HTTPS_PROXY answered 407");
});

test.each([
  ["api.shop.example", "other.example, .SHOP.example", true],
  ["shop.example", "*.shop.example", true],
  ["workshop.example", "shop.example", false],
  ["10.1.2.3", "localhost 10.0.0.0/8", true],
  ["10.1.2.3", "2.3", false],
  ["shop.example", "*", true],
  ["shop.example", "", false],
])("%s with NO_PROXY=%s goes direct: %s", (host, list, direct) => expect(bypassesProxy(host, list)).toBe(direct));

test("the setting is read in either case and without a scheme, and a SOCKS proxy is refused", () => {
  expect(parseSettings({ https_proxy: "proxy.example:3128" }).httpsProxy).toBe("http://proxy.example:3128");
  expect(() => parseSettings({ HTTPS_PROXY: "socks5://proxy.example" })).toThrow("Set HTTPS_PROXY to");
});
