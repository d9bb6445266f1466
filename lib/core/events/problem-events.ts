import type { DomainNews } from "@/lib/core/state/apply";
import type { ProblemNews } from "@/lib/core/state/judge";
import type { StoredProblem } from "@/lib/core/state/reconcile";
import { newId } from "@/lib/infra/runtime/ids";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { detailsOf } from "@/lib/providers/shared/payload";
import type { Category } from "@/lib/shared/model/events";
import { ADVICE, adviceFor, ESTIMATE, PROBLEM_KINDS, type ProblemKind } from "@/lib/shared/model/problems";
import type { SenderId } from "@/lib/shared/model/providers";
import { formatDay } from "@/lib/shared/text/format-day";
import { oneLine } from "@/lib/shared/text/strings";
import type { IdentifiedDraft } from "./draft";

export const PROBLEM_CATEGORIES: Record<ProblemKind, Category> = {
  possible_hijack: "transfer_out",
  registrar_changed: "transfer_out",
  transfer_out: "transfer_out",
  registry_hold: "other",
  registry_deleted: "deletion",
  renewal_failed: "renewal",
  renewal_pending: "renewal",
  overdue: "expiry",
  expired: "expiry",
  redemption: "deletion",
  restore_failed: "restore",
  deadline_near: "expiry",
  expiry_conflict: "expiry",
  verification_due: "verification",
  verification_bounced: "verification",
  verification_suspended: "verification",
  suspended: "other",
  zone_invalid: "dns",
  dispute_open: "dispute",
  missing: "other",
  registration_failed: "registration",
  transfer_in_failed: "transfer_in",
  transfer_stalled: "transfer_in",
};

/** The news of a problem, as an event. It is not put on the timeline, which shows what happened to the domain. */
export interface ProblemEvent extends IdentifiedDraft {
  news: DomainNews;
}

/** "Renewal failed: example.com, due 1 Mar 2027". */
export function headlineOf({ kind, dueAt, dueOn, dueKind }: StoredProblem, name: string): string {
  const day = dueOn ?? (dueAt === undefined ? undefined : new Date(dueAt).toISOString().slice(0, 10));
  const due =
    day && `, ${kind === "overdue" ? "was due" : "due"} ${dueKind === ESTIMATE ? "about " : ""}${formatDay(day)}`;
  return `${ADVICE[kind].title}: ${toUnicodeName(name)}${due ?? ""}`;
}

function summaryOf({ kind, problem, name }: DomainNews): string {
  if (kind === "resolved") return `Resolved: “${ADVICE[problem.kind].title}” on ${toUnicodeName(name)}`;
  return `${kind === "worsened" ? "Now critical. " : ""}${headlineOf(problem, name)}`;
}

export function problemEventOf(news: DomainNews, now: Date): ProblemEvent {
  const { kind, problem, name, workspaceId } = news;
  const { dueAt, dueOn = null, dueKind = null, detail = null, resolution = null } = problem;
  const id = newId("evt");
  return {
    id,
    news,
    workspaceId,
    connectionId: problem.connectionId,
    provider: (problem.provider || "herald") as SenderId,
    source: "herald",
    type: `herald.problem_${kind}`,
    dedupeKey: id,
    externalId: null,
    category: PROBLEM_CATEGORIES[problem.kind],
    outcome: "info",
    severity: kind === "resolved" ? "info" : problem.severity,
    summary: oneLine(summaryOf(news), 600),
    domains: [name],
    facts: {},
    details: detailsOf(kind === "resolved" ? { "Resolved by": resolution } : { Cause: detail }),
    payload: {
      problem: {
        id: problem.id,
        domain: name,
        kind: problem.kind,
        severity: problem.severity,
        ...adviceFor(problem.kind, dueKind),
        detail,
        dueAt: dueAt === undefined ? null : new Date(dueAt).toISOString(),
        dueOn,
        resolution,
      },
      causeEventId: news.causeId ?? null,
    },
    occurredAt: now,
    receivedAt: now,
  };
}

/** Critical before warning before resolved, and then in the order of `PROBLEM_KINDS`, which starts with a hijack. */
export function byUrgency(a: Pick<ProblemNews, "kind" | "problem">, b: Pick<ProblemNews, "kind" | "problem">): number {
  const weight = ({ kind, problem }: typeof a): number =>
    kind === "resolved" ? 2 : Number(problem.severity === "warning");
  return weight(a) - weight(b) || PROBLEM_KINDS.indexOf(a.problem.kind) - PROBLEM_KINDS.indexOf(b.problem.kind);
}
