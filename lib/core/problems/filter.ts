import { z } from "zod";
import { choice, idInput, text } from "@/lib/shared/schemas";
import { toDomainName } from "@/lib/infra/text/domain-names";
import type { Prisma } from "@/lib/generated/prisma/client";
import { PROBLEM_KINDS, PROBLEM_STATES, type ProblemState } from "@/lib/shared/model/problems";

export const problemFilter = z.object({
  state: choice(PROBLEM_STATES).default("open"),
  kind: choice(PROBLEM_KINDS).optional(),
  severity: choice(["warning", "critical"]).optional(),
  connectionId: idInput.optional(),
  domain: text(300).optional().describe("In Unicode or ASCII."),
});
export type ProblemFilter = z.output<typeof problemFilter>;

export function inState(state: ProblemState, now: Date): Prisma.ProblemWhereInput {
  const standing = { closedAt: null, dismissedAt: null };
  return {
    open: { ...standing, OR: [{ snoozedUntil: null }, { snoozedUntil: { lte: now } }] },
    snoozed: { ...standing, snoozedUntil: { gt: now } },
    dismissed: { closedAt: null, dismissedAt: { not: null } },
    closed: { closedAt: { not: null } },
  }[state];
}

export function problemWhere(workspaceId: string, { state, domain, ...rest }: ProblemFilter): Prisma.ProblemWhereInput {
  return {
    workspaceId,
    kind: rest.kind,
    severity: rest.severity,
    connectionId: rest.connectionId,
    domain: domain === undefined ? undefined : { workspaceId, name: toDomainName(domain) ?? domain },
    ...inState(state, new Date()),
  };
}
