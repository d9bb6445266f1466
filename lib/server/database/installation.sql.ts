// The Installation table holds facts about the whole installation. Commands read it before Prisma can be used.
import type { Queryable } from "@/lib/infra/db/transaction";

export async function readFact(database: Queryable, key: string): Promise<string | undefined> {
  const { rows } = await database.query<{ value: string }>(`SELECT value FROM "Installation" WHERE key = $1`, [key]);
  return rows[0]?.value;
}

export async function writeFact(database: Queryable, key: string, value: string): Promise<void> {
  await database.query(
    `INSERT INTO "Installation" (key, value) VALUES ($1, $2) ON CONFLICT (key) DO UPDATE SET value = $2`,
    [key, value],
  );
}

export async function writeFactIfMissing(database: Queryable, key: string, value: string): Promise<void> {
  await database.query(`INSERT INTO "Installation" (key, value) VALUES ($1, $2) ON CONFLICT DO NOTHING`, [key, value]);
}
