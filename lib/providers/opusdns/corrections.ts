import type { TimelineStatement } from "../types";
import { DEFAULT_SOURCE } from "./facts";

/**
 * Release 0.1.0 kept each verification case apart by its id, so a failed case stayed open after a later one succeeded.
 * It did not keep a case's source. The next sync reopens a case that this closes by mistake.
 */
export function correctStatement(statement: TimelineStatement): TimelineStatement {
  const { verification } = statement.facts;
  const hasSource = /^[A-Z]+$/.test(verification?.caseId ?? "");
  if (!verification || hasSource || !statement.type.startsWith("VERIFICATION.")) return statement;
  return { ...statement, facts: { ...statement.facts, verification: { ...verification, caseId: DEFAULT_SOURCE } } };
}
