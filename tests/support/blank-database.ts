import { randomBytes } from "node:crypto";
import { inject, onTestFinished } from "vitest";
import { connect, databaseAt, withClient } from "@/lib/infra/db/connection";

/** A database with no tables, and a connection to it, both of which last for the current test. */
export async function blankDatabase(options: string = "") {
  const { adminUrl, template } = inject("postgres");
  const name = `${template}_${randomBytes(4).toString("hex")}`;
  await withClient(adminUrl, (admin) => admin.query(`CREATE DATABASE ${name} ${options}`));
  const url = databaseAt(adminUrl, name);
  const client = await connect(url);
  onTestFinished(async () => {
    await client.end();
    await withClient(adminUrl, (admin) => admin.query(`DROP DATABASE ${name} WITH (FORCE)`));
  });
  return { url, client };
}
