// Writes the migration for what has changed in prisma/schema since the last commit: npm run migration -- NAME
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { prepare, root } from "../bin/prepare.js";

const MIGRATIONS = "prisma/migrations";
const outputOf = (command, ...args) => execFileSync(command, args, { encoding: "utf8", stdio: "pipe" });

function refuse(message) {
  console.error(message);
  process.exit(1);
}

function diffSinceLastCommit() {
  const before = mkdtempSync(path.join(tmpdir(), "herald-schema-"));
  try {
    for (const file of outputOf("git", "ls-tree", "--name-only", "HEAD", "prisma/schema/").trim().split("\n"))
      writeFileSync(path.join(before, path.basename(file)), outputOf("git", "show", `HEAD:${file}`));
    const options = ["--from-schema", before, "--to-schema", "prisma/schema", "--script"];
    return outputOf(process.execPath, "node_modules/prisma/build/index.js", "migrate", "diff", ...options);
  } finally {
    rmSync(before, { recursive: true });
  }
}

/** Migrations run in the order of their names, so a new one comes last even if the clock says otherwise. */
function nextTimestamp() {
  const now = Number(new Date().toISOString().replace(/\D/g, "").slice(0, 14));
  return Math.max(now, ...readdirSync(MIGRATIONS).map((name) => (Number.parseInt(name) || 0) + 1));
}

process.chdir(root);
const name = process.argv.slice(2).join("_").toLowerCase().replace(/\W+/g, "_");
if (!name) refuse("Give the migration a name, as in: npm run migration -- add_domain_notes");
if (/^(\?\?|A)/m.test(outputOf("git", "status", "--porcelain", MIGRATIONS)))
  refuse(`Commit or delete the new migration in ${MIGRATIONS} first, or this one would repeat its changes.`);

await prepare({ commands: false, pages: false });
const sql = diffSinceLastCommit();
if (!/^[A-Z]/m.test(sql)) refuse("No table has changed since the last commit. Edit prisma/schema first.");
const folder = `${MIGRATIONS}/${nextTimestamp()}_${name}`;
mkdirSync(folder);
writeFileSync(`${folder}/migration.sql`, sql);
console.log(`Wrote ${folder}/migration.sql. Check that it is safe on existing rows.`);
