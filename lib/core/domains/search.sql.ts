import { pool } from "@/lib/infra/db/database";

/** Texts without case or accents, made by the function that also makes `nameKey` and `customerKey`. */
export async function toSearchKeys(...texts: string[]): Promise<string[]> {
  const { rows } = await pool().query<{ key: string }>(
    `SELECT search_key(text) AS key FROM unnest($1::text[]) WITH ORDINALITY AS given(text, place) ORDER BY place`,
    [texts],
  );
  return rows.map(({ key }) => key);
}
