// Stores the demo's database under tests/releases/VERSION, where every later release must be able to open it.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { knownMigrations } from "@/lib/server/database/migration-files";
import { runHerald, startHerald, temporaryFolder } from "@/tests/support/process";
import manifest from "../package.json";

const folder = path.resolve("tests", "releases", manifest.version);
const scratch = temporaryFolder();
const demo = await startHerald({ args: ["demo"], dataDir: scratch, env: { TMPDIR: scratch } });
try {
  const data = readdirSync(scratch).find((name) => name.startsWith("herald-demo-")) ?? "";
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const backup = await runHerald(["backup", "--with-key", path.join(folder, "database.backup.gz")], {
    DATA_DIR: path.join(scratch, data),
  });
  if (backup.code !== 0) throw new Error(backup.output);
  const checksums = knownMigrations().map((name) => [
    name,
    sha256(readFileSync(`prisma/migrations/${name}/migration.sql`)),
  ]);
  writeFileSync(path.join(folder, "migrations.json"), `${JSON.stringify(Object.fromEntries(checksums), null, 2)}\n`);
  console.log(backup.output.split("\n")[0]);
} finally {
  await demo.dispose();
}
