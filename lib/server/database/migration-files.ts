import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { packageRoot } from "@/lib/infra/runtime/paths";

const NAME = String.raw`(?:"?public"?\.)?"?(\w+)"?`;
const TABLE_STATEMENT = new RegExp(
  String.raw`^\s*(CREATE|DROP|ALTER) (?:UNLOGGED )?TABLE (?:IF (?:NOT )?EXISTS )?${NAME}(?:\s+RENAME TO ${NAME})?`,
  "gim",
);
const FUNCTION_STATEMENT = new RegExp(String.raw`^\s*CREATE (?:OR REPLACE )?FUNCTION ${NAME}`, "gim");

function migrationsFolder(): string {
  return path.join(packageRoot(), "prisma", "migrations");
}

/** The migrations that this release ships, oldest first. */
export function knownMigrations(): string[] {
  return readdirSync(migrationsFolder(), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort();
}

export function readMigration(name: string): string {
  return readFileSync(path.join(migrationsFolder(), name, "migration.sql"), "utf8");
}

function readMigrations(names: string[]): string {
  return knownMigrations()
    .filter((name) => names.includes(name))
    .map(readMigration)
    .join("\n");
}

export function functionsCreatedBy(migrations: string[]): string[] {
  return [...readMigrations(migrations).matchAll(FUNCTION_STATEMENT)].map(([, name = ""]) => name);
}

/** The tables that exist after these migrations have run. A test compares the result with a real database. */
export function tablesCreatedBy(migrations: string[]): string[] {
  const tables = new Set<string>();
  for (const [, verb = "", name = "", newName] of readMigrations(migrations).matchAll(TABLE_STATEMENT)) {
    if (verb.toUpperCase() === "CREATE") tables.add(name);
    if (verb.toUpperCase() === "DROP" || newName) tables.delete(name);
    if (newName) tables.add(newName);
  }
  return [...tables];
}
