import { rmSync } from "node:fs";
import { expect, onTestFinished, vi } from "vitest";
import { closeDatabase, db, pool } from "@/lib/infra/db/database";
import { applySettings } from "@/lib/infra/runtime/settings";
import { COMMANDS } from "@/lib/server/commands";
import { enterInstallation, withDatabase } from "@/lib/server/database/installation";
import { temporaryFolder } from "./process";

/** A folder that lasts for the current test. */
export function testFolder() {
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Does to a database what `herald start` does. */
export async function enter(url: string) {
  await closeDatabase();
  applySettings({ DATABASE_URL: url });
  return withDatabase(enterInstallation);
}

/** Runs a command in this process, and gives what it printed. */
export async function runCommand(name: string, operands: string[] = [], options = {}) {
  const print = vi.spyOn(console, "log").mockImplementation(() => undefined);
  try {
    await (await COMMANDS.find((command) => command.name === name)!.load()).run({ operands, options });
    return print.mock.calls.join("\n");
  } finally {
    print.mockRestore();
    process.exitCode = undefined;
  }
}

/** A time that Prisma writes is that time in the database, and is read back the same. */
export async function expectRightTimes() {
  const until = new Date("2027-01-15T12:00:00Z");
  try {
    await db().lease.create({ data: { name: "time", holder: "test", until } });
    const { rows } = await pool().query(`SELECT extract(epoch FROM until)::float8 * 1000 AS ms FROM "Lease"`);
    expect(rows).toEqual([{ ms: until.getTime() }]);
    expect(await db().lease.findMany()).toMatchObject([{ until }]);
  } finally {
    await closeDatabase();
  }
}
