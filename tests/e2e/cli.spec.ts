import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { request, type IncomingMessage } from "node:http";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { serve } from "@/lib/server/sandbox/server";
import { startEmbeddedPostgres } from "@/lib/server/embedded-postgres/start";
import { withClient } from "@/lib/infra/db/connection";
import { sparePort } from "../support/ports";
import {
  postgresPid,
  removeDataDir,
  runHerald,
  startHerald,
  temporaryFolder,
  type Herald,
  type StartOptions,
} from "../support/process";
import { readTables } from "../support/tables";

const METRICS_TOKEN = "a-token-for-metrics";
const cleanUps: (() => Promise<void>)[] = [];

test.afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

function folder() {
  const made = temporaryFolder();
  cleanUps.push(() => removeDataDir(made));
  return made;
}

async function start(options: StartOptions = {}) {
  const herald = await startHerald({ ...options, dataDir: options.dataDir ?? folder() });
  cleanUps.push(async () => void (await herald.stop()));
  return herald;
}

async function database(dataDir: string = folder()) {
  const server = await startEmbeddedPostgres(dataDir, { durable: false });
  cleanUps.push(server.stop);
  return server;
}

async function call(herald: Herald, route: string, key: string, body?: object) {
  const headers = { authorization: `Bearer ${key}`, "content-type": "application/json" };
  const response = await fetch(
    herald.url + route,
    body ? { method: "POST", headers, body: JSON.stringify(body) } : { headers },
  );
  expect(response.ok, `${route} gave ${response.status}`).toBe(true);
  return response.json();
}

/** Creates the owner and a connection, and gives ways to send it events and to count them. */
async function setUp(herald: Herald) {
  const owner = { email: "owner@example.com", password: "a long enough password", workspace: "Example" };
  const { apiKey } = await call(herald, "/api/setup", "", { ...owner, token: herald.setupToken, createApiKey: true });
  const connection = await call(herald, "/api/v1/connections", apiKey, {
    provider: "dnsimple",
    name: "Main",
    config: {},
  });
  const hook = new URL(connection.webhookUrl).pathname;
  return {
    apiKey,
    hook,
    send: async (to: Herald, n: number) =>
      (await fetch(to.url + hook, { method: "POST", body: webhookBody(n) })).status,
    events: async (at: Herald) => (await call(at, "/api/v1/events", apiKey)).data.length,
  };
}

function webhookBody(n: number) {
  const domain = { id: n, name: `site-${n}.example.com` };
  return JSON.stringify({ name: "domain.create", api_version: "v2", request_identifier: `r-${n}`, data: { domain } });
}

async function status(url: string, headers = {}) {
  return (await fetch(url, { headers })).status;
}

async function expectRefusal(args: string[], env: Record<string, string>, sentence: RegExp) {
  const { code, output } = await runHerald(args, { PORT: String(await sparePort()), DATA_DIR: folder(), ...env });
  expect(output.trim().split("\n")).toEqual([expect.stringMatching(sentence)]);
  expect(code).not.toBe(0);
}

test("the first start prints a set-up link, Ctrl-C stops everything, and the second start has the data", async ({
  page,
}) => {
  const first = await start();
  await page.goto(first.setupUrl!);
  await expect(page.getByLabel("Email")).toBeVisible();
  const account = await setUp(first);
  expect(await account.send(first, 1)).toBe(200);
  expect(statSync(path.join(first.dataDir, "secret-key")).mode & 0o077).toBe(0);
  expect(await first.stop("SIGINT")).toBe(0);
  expect(postgresPid(first.dataDir)).toBeUndefined();

  const second = await start({ dataDir: first.dataDir });
  expect(second.output()).not.toMatch(/Installing|Building|Migrated|setup\?token/);
  await expect.poll(() => account.events(second)).toBe(1);
});

test("SIGTERM lets a webhook in flight finish", async () => {
  const herald = await start();
  const account = await setUp(herald);
  const sending = request(herald.url + account.hook, { method: "POST", headers: { expect: "100-continue" } });
  await once(sending, "continue");
  const stopped = herald.stop();
  await expect.poll(() => status(`${herald.url}/api/health`).catch(() => "closed")).toBe("closed");
  const [response] = (await once(sending.end(webhookBody(1)), "response")) as [IncomingMessage];
  expect(response.resume().statusCode).toBe(200);
  expect(await stopped).toBe(0);

  const again = await start({ dataDir: herald.dataDir });
  await expect.poll(() => account.events(again)).toBe(1);
});

test("it carries on after kill -9 of itself or of its PostgreSQL", async () => {
  const first = await start();
  const account = await setUp(first);
  expect(await account.send(first, 1)).toBe(200);
  await first.stop("SIGKILL");

  const second = await start({ dataDir: first.dataDir });
  const leftover = postgresPid(first.dataDir)!;
  process.kill(leftover, "SIGKILL");
  await expect.poll(() => postgresPid(first.dataDir) ?? leftover).not.toBe(leftover);
  await expect.poll(() => account.send(second, 2)).toBe(200);
  await expect.poll(() => account.events(second).catch(() => 0)).toBe(2);
  expect(await second.stop()).toBe(0);
  expect(postgresPid(first.dataDir)).toBeUndefined();
});

test("a taken port and a folder in use are refused, and the first Herald goes on", async () => {
  const herald = await start();
  await expectRefusal(["start"], { PORT: String(herald.port) }, /^Port \d+ is taken: .* set PORT/);
  await expectRefusal(["start"], { DATA_DIR: herald.dataDir }, /^Another Herald is using/);
  await expectRefusal(["key", "rotate"], { DATA_DIR: herald.dataDir }, /^Stop every Herald process/);
  const doctor = await runHerald(["doctor"], { DATA_DIR: herald.dataDir });
  expect(doctor).toEqual({ code: 0, output: expect.stringContaining("running as 1 process") });
  expect(await status(`${herald.url}/api/health`)).toBe(200);
  expect(await status(`${herald.url}/api/metrics`)).toBe(404);
});

test("a bad setting or command gets one sentence", async () => {
  await expectRefusal(["start"], { PORT: "eighty" }, /^Set PORT to a number/);
  await expectRefusal(["demo"], { APP_URL: "example.com" }, /^Set APP_URL to/);
  await expectRefusal(["start"], { DATA_DIR: path.resolve("package.json", "data") }, /^Set DATA_DIR to a folder/);
  await expectRefusal(
    ["start"],
    { DATABASE_URL: `postgresql://herald:hidden@127.0.0.1:${await sparePort()}/herald` },
    /^Check DATABASE_URL(?!.*hidden)/,
  );
  await expectRefusal(["start", "--role", "both"], {}, /^Set --role to web or worker/);
  await expectRefusal(["start", "--port=1"], {}, /^Unknown option '--port'/);
  await expectRefusal(["begin"], {}, /^There is no command "begin"/);
  await expectRefusal(["restore"], {}, /^Give the FILE/);
  await expectRefusal(["backup"], {}, /there is no database in/);
});

test("--help lists the commands and --version gives the release", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await runHerald(["--version"])).toEqual({ code: 0, output: `${version}\n` });
  expect((await runHerald(["--help"])).output).toMatch(/start[^]*demo[^]*backup[^]*restore[^]*doctor[^]*key rotate/);
  expect((await runHerald(["restore", "--help"])).output).toContain("--replace");
});

test("a body over 1 MB gets 413 before it has all been sent, whether or not its length is declared", async () => {
  const herald = await start();
  const { hook } = await setUp(herald);
  for (const headers of [{ "content-length": 50_000_000 }, {}]) {
    const sending = request(herald.url + hook, { method: "POST", headers }).on("error", () => undefined);
    sending.write(Buffer.alloc(1_100_000));
    const [response] = (await once(sending, "response")) as [IncomingMessage];
    expect(response.statusCode).toBe(413);
    sending.destroy();
  }
});

test("a backup of a running Herald restores to an outside database, table for table", async () => {
  const herald = await start({ args: ["start", "--role", "web"] });
  const account = await setUp(herald);
  for (const n of [1, 2, 3]) expect(await account.send(herald, n)).toBe(200);
  const backups = folder();
  expect((await runHerald(["backup", backups], { DATA_DIR: herald.dataDir })).code).toBe(0);
  const file = path.join(backups, readdirSync(backups)[0]!);

  const outside = { DATABASE_URL: (await database()).url };
  await expectRefusal(["restore", file], outside, /^Set SECRET_KEY/);
  const env = { ...outside, SECRET_KEY: readFileSync(path.join(herald.dataDir, "secret-key"), "utf8") };
  expect((await runHerald(["restore", file], env)).output).toMatch(/^Restored \d+ rows/);
  expect(await readTables(outside.DATABASE_URL)).toEqual(await readTables((await database(herald.dataDir)).url));

  const moved = await start({ env });
  await expect.poll(() => account.events(moved)).toBe(3);
});

test("after a rotation the old key is refused and the data opens with the new one", async () => {
  const first = await start({ args: ["start", "--role", "web"] });
  const account = await setUp(first);
  expect(await account.send(first, 1)).toBe(200);
  await first.stop();
  const DATA_DIR = first.dataDir;
  const old = readFileSync(path.join(DATA_DIR, "secret-key"), "utf8");
  expect((await runHerald(["key", "rotate"], { DATA_DIR })).code).toBe(0);
  await expectRefusal(
    ["start"],
    { DATA_DIR, SECRET_KEY: old },
    /^Set SECRET_KEY to the key that this data was encrypted with/,
  );

  const file = path.join(folder(), "with-key.gz");
  const elsewhere = folder();
  expect((await runHerald(["backup", "--with-key", file], { DATA_DIR })).code).toBe(0);
  expect((await runHerald(["restore", file], { DATA_DIR: elsewhere })).code).toBe(0);
  const second = await start({ dataDir: elsewhere });
  expect(await account.send(second, 2)).toBe(200);
  await expect.poll(() => account.events(second)).toBe(2);
});

test("a database from a newer release is refused by start and by doctor, and left untouched", async () => {
  const env = { DATABASE_URL: (await database()).url, SECRET_KEY: "a-key-of-the-newer-release" };
  const first = await start({ env });
  await setUp(first);
  await first.stop();
  await withClient(env.DATABASE_URL, (client) =>
    client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', '', '99990101000000_later', now())`,
    ),
  );
  const before = await readTables(env.DATABASE_URL);
  await expectRefusal(["start"], env, /^Upgrade Herald: .* left untouched/);
  expect(await runHerald(["doctor"], env)).toEqual({
    code: 1,
    output: expect.stringMatching(/^FAIL +Upgrade Herald/m),
  });
  expect(await readTables(env.DATABASE_URL)).toEqual(before);
});

test("SIGTERM waits for a delivery in flight, so that it is not sent again", async () => {
  const herald = await start();
  const account = await setUp(herald);
  let answer = () => {};
  const receiver = await serve(() => new Promise((resolve) => (answer = () => resolve({ status: 200 }))));
  cleanUps.push(receiver.close);
  const destination = { kind: "webhook", name: "Slow", config: { url: receiver.url }, notifyOn: "all" };
  await call(herald, "/api/v1/destinations", account.apiKey, destination);
  expect(await account.send(herald, 1)).toBe(200);
  await expect.poll(() => receiver.requests.length).toBe(1);

  const stopped = herald.stop();
  await expect.poll(() => status(`${herald.url}/api/health`).catch(() => "closed")).toBe("closed");
  answer();
  expect(await stopped).toBe(0);
  const { Delivery } = await readTables((await database(herald.dataDir)).url);
  expect(Delivery!.map((row) => JSON.parse(row).status)).toEqual(["succeeded"]);
});

test("a web and a worker process share a database and report the same metrics", async () => {
  const server = await database();
  const env = { DATABASE_URL: server.url, SECRET_KEY: "one-key-for-both-processes", METRICS_TOKEN };
  const web = await start({ args: ["start", "--role", "web"], env });
  const account = await setUp(web);
  for (const n of [1, 2]) expect(await account.send(web, n)).toBe(200);

  const headers = { authorization: `Bearer ${METRICS_TOKEN}` };
  const metrics = async (url: string) => (await (await fetch(`${url}/api/metrics`, { headers })).text()).split("\n");
  expect(await status(`${web.url}/api/metrics`, { authorization: "Bearer wrong" })).toBe(401);
  expect(await metrics(web.url)).toEqual(
    expect.arrayContaining(["herald_messages_pending 2", 'process_webhook_replies_total{status="200"} 2']),
  );

  const port = await sparePort();
  const worker = await start({ args: ["start", "--role", "worker"], port, env: { ...env, WORKER_PORT: String(port) } });
  for (const { url } of [web, worker]) {
    await expect
      .poll(() => metrics(url))
      .toEqual(
        expect.arrayContaining(["herald_messages_pending 0", 'herald_messages_arrived_5m{provider="dnsimple"} 2']),
      );
  }

  await server.stop();
  await expect.poll(() => status(`${web.url}/api/health`)).toBe(503);
  expect(await status(`${web.url}/api/health/live`)).toBe(200);
  expect(await account.send(web, 3)).toBe(503);
  await expect.poll(() => worker.output()).toContain('{"level":');
  const logs = worker
    .output()
    .split("\n")
    .filter((line) => line.startsWith("{"));
  for (const line of logs)
    expect(JSON.parse(line)).toMatchObject({
      level: expect.any(String),
      time: expect.any(String),
      msg: expect.any(String),
    });
});
