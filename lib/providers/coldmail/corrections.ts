import type { TimelineStatement } from "../types";

/** Release 0.1.0 did not record that a mailbox or DNS event says nothing about the domain's registration. */
export function correctStatement(statement: TimelineStatement): TimelineStatement {
  if (/^(domain|herald)\./.test(statement.type)) return statement;
  return { ...statement, facts: { ...statement.facts, mention: "hosting" } };
}
