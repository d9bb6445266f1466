import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { TestProject } from "vitest/node";
import { startEmbeddedPostgres } from "@/lib/server/embedded-postgres/start";
import { migrate } from "@/lib/server/database/migrations";
import { databaseAt, withClient } from "@/lib/infra/db/connection";

declare module "vitest" {
  interface ProvidedContext {
    /** Databases whose names start with the template's are dropped with it. */
    postgres: { adminUrl: string; template: string };
  }
}

/** The server that `TEST_DATABASE_URL` names, or else a throw-away one. */
export async function testServer(): Promise<{ url: string; stop(): Promise<void> }> {
  if (process.env.TEST_DATABASE_URL) return { url: process.env.TEST_DATABASE_URL, stop: async () => undefined };
  const folder = mkdtempSync(path.join(tmpdir(), "herald-test-"));
  const server = await startEmbeddedPostgres(folder, { durable: false });
  return {
    url: server.url,
    async stop() {
      await server.stop();
      rmSync(folder, { recursive: true });
    },
  };
}

export default async function setup(project: TestProject) {
  const server = await testServer();
  const template = `herald_test_${randomBytes(6).toString("hex")}`;

  async function teardown() {
    await withClient(server.url, async (admin) => {
      const made = await admin.query("SELECT datname FROM pg_database WHERE starts_with(datname, $1)", [template]);
      for (const { datname } of made.rows) await admin.query(`DROP DATABASE IF EXISTS "${datname}" WITH (FORCE)`);
    });
    await server.stop();
  }

  try {
    await withClient(server.url, (admin) => admin.query(`CREATE DATABASE ${template}`));
    await withClient(databaseAt(server.url, template), migrate);
  } catch (error) {
    await teardown();
    throw error;
  }
  project.provide("postgres", { adminUrl: server.url, template });
  return teardown;
}
