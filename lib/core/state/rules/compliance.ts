import type { VerificationFacts } from "@/lib/shared/model/domains";
import { DAY } from "@/lib/shared/text/dates";
import type { Clock } from "../clock";
import type { Observation } from "../observations";
import { type Finding, type Rule, speaksForDomain } from "./finding";
import { unexplainedHold } from "./registry";

const URGENT_VERIFICATION = 3 * DAY;

function verificationProblem(cause: Observation<VerificationFacts>, clock: Clock): Finding {
  const { state, caseId, deadlines = [] } = cause.value;
  const ordered = deadlines.map(({ kind, at }) => ({ kind, at: Date.parse(at) })).sort((a, b) => a.at - b.at);
  const next = ordered.find(({ at }) => !clock.reached(at)) ?? ordered.at(-1);
  const urgent = ordered[0] !== undefined && clock.reached(ordered[0].at - URGENT_VERIFICATION);
  return {
    kind: state === "suspended" || state === "bounced" ? `verification_${state}` : "verification_due",
    severity: urgent || (state !== "pending" && state !== "bounced") ? "critical" : "warning",
    cause,
    caseId,
    detail: state === "failed" ? "The last attempt to verify was rejected" : undefined,
    dueAt: next?.at,
    dueKind: next?.kind,
  };
}

/** What a registry or a provider demands, and can take a domain out of DNS for. */
export const complianceRule: Rule = function* (holding, domain, clock) {
  if (holding.rank === "registry" || !speaksForDomain(holding, domain)) return;
  const { cases, observations, values } = holding;
  for (const open of cases) yield verificationProblem(open, clock);
  const isTold = cases.some(({ value }) => value.state === "suspended") || unexplainedHold(domain, clock);
  if (values.status?.value === "suspended" && !isTold)
    yield { kind: "suspended", severity: "critical", cause: values.status };
  const zone = observations.zoneCheck?.[0];
  if (zone?.value === "invalid") yield { kind: "zone_invalid", severity: "warning", cause: zone };
  const dispute = observations.dispute?.[0];
  if (dispute?.value === "open") yield { kind: "dispute_open", severity: "critical", cause: dispute };
};
