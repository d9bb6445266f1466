/** `"a", "b"` for a statement, or `t."a", t."b"` with a table. The names are Herald's own, never a user's. */
export function columnList(names: readonly string[], table?: string): string {
  return names.map((name) => (table ? `${table}."${name}"` : `"${name}"`)).join(", ");
}
