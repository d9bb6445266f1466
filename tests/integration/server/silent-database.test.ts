import { expect, onTestFinished, test } from "vitest";
import { connect, connectBriefly } from "@/lib/infra/db/connection";
import { closeDatabase, databaseUrl, pool } from "@/lib/infra/db/database";
import { tryLock } from "@/lib/infra/db/locks.sql";
import { Watchdog } from "@/lib/infra/db/watchdog";
import { applySettings } from "@/lib/infra/runtime/settings";
import { startDatabaseProxy } from "../../support/database-proxy";
import { useHerald } from "../../support/herald";

const herald = useHerald({ worker: false });
const TICK_MS = 100;

async function throughProxy() {
  const direct = databaseUrl();
  const proxy = await startDatabaseProxy(direct);
  await closeDatabase();
  applySettings({ DATABASE_URL: proxy.url });
  onTestFinished(async () => {
    proxy.close();
    await closeDatabase();
    applySettings({ DATABASE_URL: direct });
  });
  return proxy;
}

async function watchedClient(url: string, askAt = url) {
  const client = await connect(url, new Watchdog(() => connectBriefly(askAt), TICK_MS));
  onTestFinished(() => client.end());
  return client;
}

test("a webhook gets 503 when the open connections go silent, and intake resumes by itself", async () => {
  const { webhookUrl } = await (await herald.workspace()).connect("dnsimple");
  const send = async () => (await fetch(webhookUrl, { method: "POST", body: "{}" })).status;
  const proxy = await throughProxy();
  expect(await send()).toBe(200);
  proxy.silence();
  expect(await send()).toBe(503);
  await expect.poll(send).toBe(200);
});

test("a silent connection is closed though nothing uses it, and its locks are released", async () => {
  const [direct, proxy] = [databaseUrl(), await throughProxy()];
  const [silent, other] = [await watchedClient(proxy.url), await watchedClient(direct)];
  expect(await tryLock(silent, 1)).toBe(true);
  proxy.silence();
  await expect.poll(() => tryLock(other, 1)).toBe(true);
  await expect.poll(proxy.silentCount).toBe(0);
});

test("a query fails in the end even if the server cannot be asked about it", async () => {
  const [proxy, gone] = [await startDatabaseProxy(databaseUrl()), await startDatabaseProxy(databaseUrl())];
  onTestFinished(proxy.close);
  gone.close();
  const client = await watchedClient(proxy.url, gone.url);
  proxy.silence();
  await expect(client.query("SELECT 1")).rejects.toMatchObject({ code: "ETIMEDOUT" });
});

test("a slow statement is not taken for silence", async () => {
  const client = await watchedClient(databaseUrl());
  expect((await client.query("SELECT pg_sleep($1)", [(35 * TICK_MS) / 1000])).rowCount).toBe(1);
});

test("statements, lock waits and idle transactions have time limits", async () => {
  const names = ["statement_timeout", "lock_timeout", "idle_in_transaction_session_timeout"];
  const { rows } = await pool().query("SELECT current_setting(name) AS value FROM unnest($1::text[]) name", [names]);
  expect(rows.map(({ value }) => value)).toEqual(["10min", "2min", "5min"]);
});

test("the process's own metrics are served while the database is down", async () => {
  applySettings({ METRICS_TOKEN: "a-token" });
  const { webhookUrl } = await (await herald.workspace()).connect("dnsimple");
  const scrape = async () =>
    (await fetch(`${herald.url}/api/metrics`, { headers: { authorization: "Bearer a-token" } })).text();
  const proxy = await throughProxy();
  expect(await scrape()).toMatch(/^process_database_up 1$[^]*^herald_messages_pending /m);

  proxy.close();
  expect((await fetch(webhookUrl, { method: "POST", body: "{}" })).status).toBe(503);
  const metrics = await scrape();
  expect(metrics).toMatch(/^process_database_up 0$[^]*^process_webhook_replies_total\{status="503"\} [1-9]/m);
  expect(metrics).not.toContain("herald_messages_pending");
});
