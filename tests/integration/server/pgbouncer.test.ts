import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { closeDatabase } from "@/lib/infra/db/database";
import { onSignal, signal } from "@/lib/infra/db/signals";
import { applySettings } from "@/lib/infra/runtime/settings";
import { blankDatabase } from "../../support/blank-database";
import { withPort } from "../../support/database-proxy";
import { enter, expectRightTimes, runCommand, testFolder } from "../../support/operator";
import { sparePort } from "../../support/ports";
import { readTables } from "../../support/tables";

const program = [...process.env.PATH!.split(path.delimiter), "/usr/sbin"]
  .map((folder) => path.join(folder, "pgbouncer"))
  .find(existsSync);

/** PgBouncer with its default settings, in front of a database in New York. */
async function pooledDatabase(mode: string) {
  const { url, client } = await blankDatabase();
  await client.query(`ALTER DATABASE ${client.database} SET TimeZone = 'America/New_York'`);
  const [folder, port] = [testFolder(), await sparePort()];
  const [config, users] = [path.join(folder, "pgbouncer.ini"), path.join(folder, "users.txt")];
  chmodSync(folder, 0o755);
  writeFileSync(users, `"${client.user}" "${client.password ?? ""}"\n`);
  const lines = [
    "[databases]",
    `* = host=${client.host} port=${client.port}`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    `auth_file = ${users}`,
    `pool_mode = ${mode}`,
  ];
  writeFileSync(config, `${lines.join("\n")}\n`);
  const pooler = spawn(program!, [...(process.getuid?.() === 0 ? ["--user=nobody"] : []), config]);
  const exited = once(pooler, "exit");
  onTestFinished(async () => void (pooler.kill("SIGKILL"), await exited));
  let output = "";
  pooler.stderr.on("data", (text) => (output += text));
  await expect.poll(() => output).toContain("process up");
  return { direct: url, pooled: withPort(url, port) };
}

describe.skipIf(!program)("behind PgBouncer (skipped unless it is installed)", () => {
  test("session mode works: migrations, times, signals, doctor, backup and restore", async () => {
    const { direct, pooled } = await pooledDatabase("session");
    applySettings({ DATA_DIR: testFolder() });
    await enter(pooled);
    await expectRightTimes();

    const heard = [];
    const stopListening = onSignal(({ workspaceId }) => heard.push(workspaceId));
    await expect.poll(() => heard).not.toEqual([]);
    await signal("events", "a-workspace");
    await expect.poll(() => heard).toContain("a-workspace");
    stopListening();
    await closeDatabase();

    expect(await runCommand("doctor")).toContain("The schema is up to date.");
    const [before, backups] = [await readTables(direct), testFolder()];
    await runCommand("backup", [backups]);
    await runCommand("restore", [backups], { replace: true });
    expect(await readTables(direct)).toEqual(before);
  });

  test.each(["transaction", "statement"])(
    "%s mode is refused by start and by doctor, with the reason",
    async (mode) => {
      const { direct, pooled } = await pooledDatabase(mode);
      await expect(enter(pooled)).rejects.toThrow(/^Set the pooler to session mode.*LISTEN and session locks/);
      expect(await runCommand("doctor")).toMatch(/^FAIL +Set the pooler to session mode/m);
      expect(await readTables(direct)).toEqual({});
    },
  );
});
