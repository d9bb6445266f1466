import type { TimelineStatement } from "../types";

/** Release 0.1.0 took every order for a real one, so a cancelled draft counted as a failed renewal. */
export function correctStatement(statement: TimelineStatement): TimelineStatement {
  const { type, outcome, summary } = statement;
  const mayBeDraft = outcome === "cancelled" || summary.endsWith(" is pending");
  if (type !== "ORDER.STATUS_CHANGE" || !mayBeDraft) return statement;
  const { status, ...facts } = statement.facts;
  return { ...statement, severity: "info", facts: { ...facts, mention: "draft" } };
}
