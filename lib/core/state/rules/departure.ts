import { ESTIMATE } from "@/lib/shared/model/problems";
import { DAY } from "@/lib/shared/text/dates";
import { follows } from "../observations";
import { isRestorable } from "../ranks";
import { type Rule, speaksForDomain } from "./finding";
import { signsOfHijack } from "./hijack";
import { unexplainedTransfer } from "./registry";

const USUAL_TRANSFER = 5 * DAY;

/** A domain that is leaving, has gone without a word, or may be in someone else's hands. A move is none of these. */
export const departureRule: Rule = function* (holding, domain, clock) {
  if (domain.moves.some(({ from }) => from === holding)) return;
  const { values } = holding;
  const witness = holding === domain.current && domain.inPortfolio ? domain.registry : undefined;
  const leaving = (holding.rank === "provider" && holding.leaving) || (witness && unexplainedTransfer(holding, domain));

  // A file cannot explain a disappearance: a billing export lists lost domains too.
  const heldElsewhere = domain.current !== holding && domain.current?.rank === "provider";
  if (values.status?.value === "missing" && !heldElsewhere && !isRestorable(holding, clock))
    yield { kind: "missing", severity: "critical", cause: values.status };

  if (leaving) {
    const dueAt = leaving.at + USUAL_TRANSFER;
    // Word that it was called off can be lost. A registry refuses a lock during a transfer, but a panel may not.
    const [lock, earlier] = holding.observations.transferLock ?? [];
    const relocked = lock?.value && earlier?.value === false && follows(lock, leaving);
    const detail = relocked ? "The transfer lock is back on. Check that the transfer was cancelled too" : undefined;
    const severity = relocked ? "warning" : "critical";
    yield { kind: "transfer_out", severity, cause: leaving, detail, dueAt, dueKind: ESTIMATE };
  }

  const signs = leaving || speaksForDomain(holding, domain) ? signsOfHijack(holding, leaving, witness) : [];
  const cause = signs.at(-1);
  if (cause) {
    const story = signs.map(({ words }) => words).join(", then ");
    const detail = `${story.charAt(0).toUpperCase()}${story.slice(1)}`;
    // Every wanted transfer begins with an unlock too, and the transfer itself is critical already.
    const severity = signs.some(({ group }) => group === "control") ? "critical" : "warning";
    yield { kind: "possible_hijack", severity, cause, detail };
  }
};
