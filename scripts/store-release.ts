// Stores the demo's database under tests/releases/VERSION, and the OpenAPI document under tests/openapi. Every later
// release must open the one and keep to the other.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { openApiDocument } from "@/lib/api/openapi/document";
import { sha256 } from "@/lib/infra/runtime/crypto";
import { knownMigrations } from "@/lib/server/database/migration-files";
import { runHerald, startHerald, temporaryFolder } from "@/tests/support/process";
import manifest from "../package.json";

const folder = path.resolve("tests", "releases", manifest.version);
if (existsSync(folder)) {
  console.error(`Release ${manifest.version} is already stored. Raise the version in package.json first.`);
  process.exit(1);
}
const scratch = temporaryFolder();
const demo = await startHerald({ args: ["demo"], dataDir: scratch, env: { TMPDIR: scratch } });
try {
  const data = readdirSync(scratch).find((name) => name.startsWith("herald-demo-")) ?? "";
  mkdirSync(folder);
  const backup = await runHerald(["backup", "--with-key", path.join(folder, "database.backup.gz")], {
    DATA_DIR: path.join(scratch, data),
  });
  if (backup.code !== 0) throw new Error(backup.output);
  const checksums = knownMigrations().map((name) => [
    name,
    sha256(readFileSync(`prisma/migrations/${name}/migration.sql`)),
  ]);
  writeFileSync(path.join(folder, "migrations.json"), `${JSON.stringify(Object.fromEntries(checksums), null, 2)}\n`);
  writeFileSync(`tests/openapi/${manifest.version}.json.gz`, gzipSync(JSON.stringify(openApiDocument())));
  console.log(backup.output.split("\n")[0]);
} finally {
  await demo.dispose();
}
