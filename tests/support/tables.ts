import { withClient } from "@/lib/infra/db/connection";

/** Every row of every table as JSON text, sorted. It shares no code with the backup that it is used to check. */
export function readTables(url: string): Promise<Record<string, string[]>> {
  return withClient(url, async (client) => {
    await client.query("SET TimeZone = 'UTC'");
    const names = await client.query(
      "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'",
    );
    const tables: Record<string, string[]> = {};
    for (const { tablename } of names.rows) {
      const { rows } = await client.query(`SELECT to_json(whole)::text AS line FROM "${tablename}" whole`);
      tables[tablename] = rows.map((row) => row.line).sort();
    }
    return tables;
  });
}

/** Indexes, constraints and triggers, as PostgreSQL describes them. */
export function readStructure(url: string): Promise<string[]> {
  return withClient(url, async (client) => {
    const { rows } = await client.query(`
      SELECT indexdef AS line FROM pg_indexes WHERE schemaname = 'public'
      UNION ALL SELECT conname || ' ' || pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
      UNION ALL SELECT tgname || ' ' || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal`);
    return rows.map((row) => row.line).sort();
  });
}
