import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { decrypt, encrypt } from "@/lib/infra/runtime/crypto";
import { applySettings } from "@/lib/infra/runtime/settings";
import { blankDatabase } from "../../support/blank-database";
import { enter, runCommand, testFolder } from "../../support/operator";

/** An installation with a generated key and one encrypted value. */
async function installation() {
  const [{ url, client }, folder] = [await blankDatabase(), testFolder()];
  applySettings({ DATA_DIR: folder, SECRET_KEY: "" });
  await enter(url);
  await client.query(`INSERT INTO "Workspace" (id, name) VALUES ('w', '')`);
  await client.query(
    `INSERT INTO "Connection" (id, "workspaceId", provider, name, config, token, "tokenHash") VALUES ('c', 'w', 'dnsimple', '', $1, $1, 'h')`,
    [encrypt(Buffer.from("a credential"))],
  );
  applySettings({ SECRET_KEY: "" });
  const key = () => readFileSync(path.join(folder, "secret-key"), "utf8").trim();
  const credential = async () =>
    decrypt((await client.query(`SELECT config FROM "Connection"`)).rows[0].config, key()).toString();
  const oldKeys = () =>
    readdirSync(folder)
      .filter((name) => name.startsWith("secret-key."))
      .map((name) => readFileSync(path.join(folder, name), "utf8").trim());
  return { client, folder, key, credential, oldKeys };
}

test("a folder that does not exist is created, and the tables left out are named", async () => {
  const { client, folder } = await installation();
  await client.query("CREATE TABLE stray AS SELECT 1");
  const target = path.join(folder, "backups", "herald/");
  expect(await runCommand("backup", [target])).toContain("Left out 1 table that Herald did not create: stray");
  const [name] = readdirSync(target);
  expect(name).toMatch(/^herald-\d{8}T\d{6}Z\.backup\.gz$/);
  expect(statSync(path.join(target, name)).mode & 0o077).toBe(0);
  await expect(runCommand("backup", [path.join(target, name)])).rejects.toThrow(/exists already/);
});

test("a name with no extension is a file, and the same command works again without overwriting it", async () => {
  const { folder } = await installation();
  const target = path.join(folder, "backups", "daily");
  for (let night = 0; night < 2; night++) await runCommand("backup", [target]);
  expect(statSync(target).isFile()).toBe(true);
  expect(readdirSync(path.dirname(target)).sort()).toEqual(["daily", expect.stringMatching(/^daily-herald-.*\.gz$/)]);
});

test("a backup from before two rotations restores, under the current key", async () => {
  const { folder, key, credential, oldKeys } = await installation();
  const file = path.join(folder, "before.gz");
  await runCommand("backup", [file]);
  const replaced = [];
  for (let n = 0; n < 2; n++) {
    replaced.push(key());
    expect(await runCommand("key rotate")).toContain("The old key is kept in");
  }
  const current = key();
  expect(oldKeys().sort()).toEqual(replaced.sort());
  expect(await runCommand("restore", [file], { replace: true })).toContain("earlier secret key");
  expect([key(), await credential()]).toEqual([current, "a credential"]);
});

test("restoring another installation's backup keeps the key that it replaces", async () => {
  const source = await installation();
  const file = path.join(source.folder, "with-key.gz");
  await runCommand("backup", [file], { "with-key": true });
  const { key, credential, oldKeys } = await installation();
  const own = key();
  await runCommand("restore", [file], { replace: true });
  expect([key(), oldKeys(), await credential()]).toEqual([source.key(), [own], "a credential"]);
});
