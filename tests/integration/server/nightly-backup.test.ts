import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import path from "node:path";
import { beforeEach, expect, test } from "vitest";
import { db, pool } from "@/lib/infra/db/database";
import { applySettings, parseSettings } from "@/lib/infra/runtime/settings";
import { verifyBackup } from "@/lib/server/backup/format";
import { readNightlyState, writeNightlyState } from "@/lib/server/backup/history";
import { alertIfOverdue, backUpIfDue } from "@/lib/server/backup/nightly";
import { withDatabase } from "@/lib/server/database/installation";
import { establishKey } from "@/lib/server/secrets/secret-key";
import { fromNow, HOUR } from "@/lib/shared/text/dates";
import { useHerald } from "../../support/herald";
import { runCommand, testFolder } from "../../support/operator";

const herald = useHerald({ worker: false });
let folder: string;

beforeEach(async () => {
  folder = testFolder();
  applySettings({ BACKUP_KEEP: "2", BACKUP_DIR: folder, DATA_DIR: testFolder() });
  await withDatabase(({ client }) => establishKey(client));
  await writeNightlyState(pool(), {});
});

async function runAt(...times: string[]) {
  for (const time of times) {
    await backUpIfDue(new Date(`2027-03-${time}Z`));
    await alertIfOverdue(new Date(`2027-03-${time}Z`));
  }
}

test("there is none without the setting, and a bad setting is refused", async () => {
  applySettings({ BACKUP_KEEP: "" });
  await runAt("01T03:00");
  expect(readdirSync(folder)).toEqual([]);
  expect(await runCommand("doctor")).toMatch(/^warn +Herald knows of no backup yet: set BACKUP_KEEP/m);
  expect(() => parseSettings({ BACKUP_KEEP: "all" })).toThrow("Set BACKUP_KEEP to a number from 0 to 1000.");
});

test("a new or empty database does not delete the backups of a lost one", async () => {
  const lost = "nightly-20270228T030000Z.backup.gz";
  writeFileSync(path.join(folder, lost), "");
  applySettings({ BACKUP_KEEP: "1" });
  await runAt("01T03:00", "02T03:00");
  expect(readdirSync(folder)).toHaveLength(3);

  await herald.workspace();
  await writeNightlyState(pool(), {});
  await runAt("03T03:00");
  expect(readdirSync(folder)).toContain(lost);
  await runAt("04T03:00");
  expect(readdirSync(folder)).toEqual(["nightly-20270304T030000Z.backup.gz"]);
});

test("one is made each night, and only the oldest nightly ones are deleted", async () => {
  await herald.workspace();
  writeFileSync(path.join(folder, "herald-20200101T000000Z.backup.gz"), "");
  await runAt("01T03:00", "02T02:55", "02T03:05", "02T23:00", "05T11:00");
  expect(readdirSync(folder)).toEqual([
    "herald-20200101T000000Z.backup.gz",
    "nightly-20270302T030500Z.backup.gz",
    "nightly-20270305T110000Z.backup.gz",
  ]);
  expect(await verifyBackup(path.join(folder, "nightly-20270305T110000Z.backup.gz"))).toBeGreaterThan(0);
});

test("what a killed backup left behind is deleted even if the next one fails", async () => {
  const draft = path.join(folder, "nightly-20200101T030000Z.backup.gz.0a1b2c3d.partial");
  writeFileSync(draft, "");
  utimesSync(draft, fromNow(-25 * HOUR), fromNow(-25 * HOUR));
  await backUpIfDue(new Date(), AbortSignal.abort());
  expect(readdirSync(folder)).toEqual([]);
});

test("a failure alerts once a night, becomes overdue, and deletes nothing", async () => {
  const ws = await herald.workspace();
  const alerts = async () =>
    (await db().event.findMany({ where: { workspaceId: ws.id }, orderBy: { position: "asc" } })).map(
      ({ type }) => type,
    );
  await runAt("01T03:00");
  applySettings({ BACKUP_DIR: path.resolve("package.json", "backups") });
  await runAt("02T03:00", "02T04:00");
  expect(await alerts()).toEqual(["herald.backup_failed"]);
  await runAt("02T15:05", "02T17:00");
  expect(await alerts()).toEqual(["herald.backup_failed", "herald.backup_overdue"]);
  expect(await runCommand("doctor")).toMatch(/^FAIL +The nightly backup to .* failed: .*not a directory/m);
  expect(readdirSync(folder)).toHaveLength(1);

  applySettings({ BACKUP_DIR: folder });
  await runAt("02T18:00");
  expect(readdirSync(folder)).toHaveLength(2);
  expect(await runCommand("doctor")).not.toContain("nightly backup");
});

test("doctor gives the age of the last backup, nightly or not", async () => {
  await backUpIfDue(fromNow(-50 * HOUR));
  expect(await runCommand("doctor")).toMatch(/^warn +The last backup is 2 days old[^]*^FAIL .* is overdue/m);
  await runCommand("backup", [folder]);
  expect(await runCommand("doctor")).toMatch(/^ok +The last backup is less than an hour old/m);
});

test("a worker makes the backup that is due", async () => {
  herald.startWorker();
  await expect.poll(async () => (await readNightlyState(pool())).last?.file).toContain(folder);
  await herald.stopWorker();
});
