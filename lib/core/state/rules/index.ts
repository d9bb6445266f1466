import type { Clock } from "../clock";
import type { HoldingState } from "../holding";
import type { DomainState } from "../state";
import { complianceRule } from "./compliance";
import { deadlineRule } from "./deadline";
import { departureRule } from "./departure";
import type { Finding } from "./finding";
import { lapseRule } from "./lapse";
import { orderRule } from "./orders";
import { registryRule } from "./registry";
import { renewalRule } from "./renewal";

const RULES = [orderRule, lapseRule, deadlineRule, departureRule, renewalRule, complianceRule, registryRule];

export interface OpenProblem extends Omit<Finding, "cause" | "caseId"> {
  /** Kind, connection and case. */
  key: string;
  connectionId: string | null;
  provider: string;
  eventId: string;
  openedAt: number;
}

/** A critical problem needs current evidence, and a file is not read again. */
const ON_A_FILES_WORD: Pick<Finding, "severity" | "detail"> = {
  severity: "warning",
  detail: "This comes from a file or an entry by hand, so Herald would not hear of a change. Check at the registrar",
};

function isFilesWord({ rank, values }: HoldingState, cause: Finding["cause"]): boolean {
  return rank === "file" && (cause === values.status || cause === values.autoRenew);
}

/** What is open on a domain at the clock's time. */
export function deriveProblems(domain: DomainState, clock: Clock): OpenProblem[] {
  const problems: OpenProblem[] = [];
  for (const holding of domain.holdings) {
    // No event can come to resolve a problem of a deleted connection.
    if (holding.detached) continue;
    // Where a provider has the domain, the rules add the registry's word to that provider's.
    if (holding.rank === "registry" && holding !== domain.current) continue;
    for (const rule of RULES) {
      for (const { cause, caseId, ...finding } of rule(holding, domain, clock)) {
        problems.push({
          ...finding,
          ...(isFilesWord(holding, cause) && ON_A_FILES_WORD),
          key: [finding.kind, holding.connectionId, caseId?.slice(0, 200) ?? ""].join(":"),
          connectionId: holding.connectionId || null,
          provider: holding.provider,
          eventId: cause.eventId,
          openedAt: finding.openedAt ?? cause.at,
        });
      }
    }
  }
  return problems;
}
