import type { TimelineStatement } from "../types";
import { deadlinesOf } from "./list-row";

/** Release 0.1.0 believed an expiry that fell before the renewal date, and a sync then called the domain expired. */
export function correctStatement(statement: TimelineStatement): TimelineStatement {
  const { expiresOn, ...facts } = statement.facts;
  if (deadlinesOf(facts.renewBy, expiresOn).expiresOn === expiresOn) return statement;
  if (facts.status !== "expired") return { ...statement, facts };
  const summary = statement.summary.replace(/, as expired$/, "");
  return { ...statement, severity: "info", summary, facts: { ...facts, status: "active" } };
}
