import type { DomainStatus } from "@/lib/shared/model/domains";
import type { Category } from "@/lib/shared/model/events";
import type { ProblemKind } from "@/lib/shared/model/problems";
import type { Alarm, Outcome, RecordedEvent } from "./play";
import { ACCOUNTS } from "./world/accounts";
import type { Network } from "./world/network";
import { covers, DAY, type Span } from "./world/time";
import type { AccountId, DangerKind, Life } from "./world/types";

/** What a notification has to be about, to count as a warning of each kind of danger. */
const SUBJECTS: Record<DangerKind, { problems: ProblemKind[]; categories: Category[]; statuses: DomainStatus[] }> = {
  lapse: {
    problems: [
      "deadline_near",
      "overdue",
      "renewal_failed",
      "expired",
      "redemption",
      "restore_failed",
      "missing",
      "registry_deleted",
    ],
    categories: ["renewal", "expiry", "deletion", "restore"],
    statuses: ["expired", "deleted", "missing"],
  },
  verification: {
    problems: ["verification_due", "verification_bounced", "verification_suspended", "registry_hold"],
    categories: ["verification"],
    statuses: ["suspended"],
  },
  theft: {
    problems: ["possible_hijack", "transfer_out"],
    categories: ["nameservers", "registrant", "transfer_out"],
    statuses: ["transferring_out"],
  },
};

function warnsOf(kind: DangerKind, event: RecordedEvent) {
  const { problems, categories, statuses } = SUBJECTS[kind];
  if (event.problems.some((problem) => problems.includes(problem))) return true;
  if (event.type.startsWith("herald.problem_")) return false;
  if (event.severity !== "info" && statuses.some((status) => status === event.facts.status)) return true;
  if (kind === "theft" && event.category === "settings") return event.facts.transferLock === false;
  if (!categories.includes(event.category)) return false;
  if (kind !== "lapse" || event.severity !== "info") return true;
  // Of routine news about renewals, only a reminder counts, and not one that reassures with "auto-renew is on".
  return event.type === "herald.expiry_reminder" && (event.payload as { autoRenew: unknown }).autoRenew !== true;
}

export type LossVerdict = "warned" | "informed" | "missed" | "unknowable";

/** `warned` is told with a warning or worse, and `informed` at no more than `info`. */
export function judgeLoss(
  { name, registry, truth: { loss } }: Life,
  events: RecordedEvent[],
  checks: number[] = [],
): LossVerdict | undefined {
  if (!loss) return undefined;
  const inTime = { from: loss.danger.from, until: loss.at - DAY + 1 };
  const told = events.filter(
    (event) =>
      event.notified && covers(inTime, event.at) && event.summary.includes(name) && warnsOf(loss.danger.kind, event),
  );
  if (told.length > 0) return told.some(({ severity }) => severity !== "info") ? "warned" : "informed";
  const knowableAt = Math.min(loss.knowableAt, registry.firstSign(loss.danger, checks));
  return knowableAt < inTime.until ? "missed" : "unknowable";
}

/** The parts of `span` in which the domain was in no danger. */
function safeParts(span: Span, dangers: Span[]) {
  return dangers.reduce(
    (parts, danger) =>
      parts
        .flatMap(({ from, until }) => [
          { from, until: Math.min(until, danger.from) },
          { from: Math.max(from, danger.until), until },
        ])
        .filter(({ from, until }) => from < until),
    [span],
  );
}

export interface FalseAlarm {
  alarm: Alarm;
  account: AccountId;
  /** The good news never reached Herald, and no list could make up for it. */
  unheard: boolean;
}

function judgeAlarm(alarm: Alarm, { truth }: Life, checks: number[], network: Network): FalseAlarm[] {
  const verdicts = safeParts(alarm, truth.dangers).flatMap(({ from, until }) => {
    // The account that holds the domain and, during a move, the one that it is going to.
    const owners = truth.owners.filter((owner) => owner.until > from && owner.from < from + 6 * DAY);
    const accounts = [...(alarm.account ? [alarm.account] : []), ...owners.map(({ account }) => account)];
    const nextSyncs = accounts.map((id) =>
      ACCOUNTS[id].synced ? network.nextSync(id, from) : network.whenUp(from + DAY),
    );
    // The next check is to a registry's record what the next sync is to a list, but it is given a day at most.
    const nextCheck = Math.min(checks.find((at) => at > from) ?? Infinity, network.whenUp(from + DAY));
    const correctedBy = Math.max(alarm.byRegistry ? nextCheck : from, ...nextSyncs);
    if (Math.min(until, network.end) <= correctedBy) return [];
    const unheard = truth.unheard.some((span) => covers(span, correctedBy));
    return [{ alarm, account: accounts[0] ?? "elsewhere", unheard }];
  });
  return verdicts.sort((a, b) => Number(a.unheard) - Number(b.unheard)).slice(0, 1);
}

/** The critical problems that stood on a safe domain past the next sync or, where there is no sync, for a day. */
export function falseAlarms(life: Life, { alarms, checks }: Outcome, network: Network) {
  return alarms.flatMap((alarm) => judgeAlarm(alarm, life, checks, network));
}
