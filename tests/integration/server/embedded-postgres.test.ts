import { spawn } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { withClient } from "@/lib/infra/db/connection";
import { inClientTransaction } from "@/lib/infra/db/session.sql";
import { applySettings } from "@/lib/infra/runtime/settings";
import { readBackup } from "@/lib/server/backup/format";
import { appliedMigrations } from "@/lib/server/database/ledger.sql";
import { knownMigrations } from "@/lib/server/database/migration-files";
import { applyMigration } from "@/lib/server/database/migrations";
import { startEmbeddedPostgres } from "@/lib/server/embedded-postgres/start";
import { establishKey } from "@/lib/server/secrets/secret-key";
import { enter } from "../../support/operator";
import { sparePort } from "../../support/ports";
import {
  canMakeContainers,
  launchInContainer,
  postgresPid,
  removeDataDir,
  temporaryFolder,
} from "../../support/process";

const [FIRST, ...LATER] = knownMigrations();
const template = temporaryFolder();
const pidFile = (folder) => path.join(folder, "postgres", "postmaster.pid");
const migrationsAt = (url) => withClient(url, appliedMigrations);

beforeAll(async () => {
  const server = await startEmbeddedPostgres(template, { durable: false });
  await withClient(server.url, async (client) => {
    await inClientTransaction(client, () => applyMigration(client, FIRST));
    await establishKey(client);
  }).finally(server.stop);
});
afterAll(() => removeDataDir(template));

/** A data folder with the schema of the first release. */
function dataFolder() {
  const folder = temporaryFolder();
  cpSync(template, folder, { recursive: true });
  onTestFinished(() => removeDataDir(folder));
  return folder;
}

async function start(folder, options = {}) {
  const server = await startEmbeddedPostgres(folder, { durable: false, ...options });
  onTestFinished(server.stop);
  return server;
}

test.skipIf(!canMakeContainers())("a command in a second container uses the running server", async () => {
  const folder = dataFolder();
  const { url } = await start(folder);
  const pid = postgresPid(folder);
  const env = { DATA_DIR: folder, SECRET_KEY: process.env.SECRET_KEY!, PORT: String(await sparePort()) };
  const backup = launchInContainer(["backup", path.join(folder, "a.gz")], env);
  const second = launchInContainer(["start", "--dev"], env);
  expect([await backup.exited, backup.output()]).toEqual([0, expect.stringMatching(/^Wrote /m)]);
  expect([await second.exited, second.output()]).toEqual([1, expect.stringMatching(/^Another Herald is using/m)]);
  expect([postgresPid(folder), await migrationsAt(url)]).toEqual([pid, [FIRST]]);
});

test("a running server that cannot be reached is left alone, and the command is refused", async () => {
  const folder = dataFolder();
  const { url } = await start(folder);
  const noted = readFileSync(pidFile(folder), "utf8");
  const unreachable = noted.replace(`\n${new URL(url).port}\n`, `\n${await sparePort()}\n`);
  writeFileSync(pidFile(folder), unreachable);
  await expect(start(folder, { unreachableMs: 200 })).rejects.toThrow(/is in use and cannot be reached from here/);
  expect([readFileSync(pidFile(folder), "utf8"), await migrationsAt(url)]).toEqual([unreachable, [FIRST]]);
});

test("a folder that was copied without its permissions opens, and is private again", async () => {
  const folder = dataFolder();
  const cluster = path.join(folder, "postgres");
  chmodSync(cluster, 0o755);
  expect(await migrationsAt((await start(folder)).url)).toEqual([FIRST]);
  expect(statSync(cluster).mode & 0o777).toBe(0o700);
});

test("of three that start together, one owns the server and all use it", async () => {
  const folder = dataFolder();
  const servers = await Promise.all([1, 2, 3].map(() => start(folder)));
  expect(servers.filter(({ owned }) => owned)).toHaveLength(1);
  expect(new Set(servers.map(({ url }) => url)).size).toBe(1);
});

test("a stale pid file does not stop a start, even if it names another program or another folder's server", async () => {
  const [folder, other] = [dataFolder(), dataFolder()];
  const neighbour = await start(other);
  const unrelated = spawn("sleep", ["600"]);
  onTestFinished(() => void unrelated.kill());
  const copied = readFileSync(pidFile(other), "utf8");
  for (const stale of [copied, copied.replace(/^\d+/, String(unrelated.pid)), ""]) {
    writeFileSync(pidFile(folder), stale);
    const server = await startEmbeddedPostgres(folder, { durable: false });
    await server.stop();
    expect([server.owned, server.url === neighbour.url, postgresPid(folder)]).toEqual([true, false, undefined]);
  }
  expect([unrelated.signalCode, await migrationsAt(neighbour.url)]).toEqual([null, [FIRST]]);
});

test("a folder from another major version is refused, with the way across", async () => {
  const folder = dataFolder();
  writeFileSync(path.join(folder, "postgres", "PG_VERSION"), "17\n");
  await expect(start(folder)).rejects.toThrow(/written by PostgreSQL 17.*herald backup.*docs\/database\.md/);
});

test("an upgrade backs up first, and does not go on if it cannot", async () => {
  const folder = dataFolder();
  const { url } = await start(folder);
  const backups = path.join(folder, "backups");
  applySettings({ DATA_DIR: folder, BACKUP_DIR: path.resolve("package.json", "backups") });
  await expect(enter("")).rejects.toThrow(/^The database was not upgraded/);
  expect([await migrationsAt(url), existsSync(backups)]).toEqual([[FIRST], false]);

  applySettings({ BACKUP_DIR: "" });
  expect([await enter(""), await enter("")]).toEqual([LATER, []]);
  expect(readdirSync(backups)).toEqual([`before-upgrade-from-${FIRST}.backup.gz`]);
  expect((await readBackup(path.join(backups, readdirSync(backups)[0]))).header.migrations).toEqual([FIRST]);
});
