import type { z } from "zod";
import { loadProviderUrls, type ProviderUrls } from "@/lib/core/domains/provider-url";
import type { Domain, Prisma, Problem, User } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { adviceFor, ESTIMATE, type ProblemKind, type ProblemState } from "@/lib/shared/model/problems";
import type { problemSchema } from "./schemas";

export type PresentedProblem = z.input<typeof problemSchema>;

export const WITH_ASSIGNEE = { assignee: { select: { name: true, email: true } } } as const;
export const WITH_DOMAIN = { ...WITH_ASSIGNEE, domain: { select: { name: true, customer: true } } } as const;

type AssignedProblem = Prisma.ProblemGetPayload<{ include: typeof WITH_ASSIGNEE }>;

export function nameOf({ name, email }: Pick<User, "name" | "email">): string {
  return name ?? email;
}

function stateOf({ closedAt, dismissedAt, snoozedUntil }: Problem): ProblemState {
  if (closedAt) return "closed";
  if (dismissedAt) return "dismissed";
  return snoozedUntil && snoozedUntil > new Date() ? "snoozed" : "open";
}

export function presentProblem(
  problem: AssignedProblem,
  domain: Pick<Domain, "name" | "customer">,
  urls: ProviderUrls,
): PresentedProblem {
  return {
    ...problem,
    ...adviceFor(problem.kind as ProblemKind, problem.dueKind),
    domain: domain.name,
    customer: domain.customer,
    assigneeName: problem.assignee && nameOf(problem.assignee),
    state: stateOf(problem),
    provider: problem.provider || "herald",
    providerUrl: urls(problem.connectionId, domain.name),
    dueIsEstimate: problem.dueKind === ESTIMATE,
  };
}

export async function loadProblems(ids: readonly string[]): Promise<Map<string, PresentedProblem>> {
  if (ids.length === 0) return new Map();
  const rows = await db().problem.findMany({ where: { id: { in: [...new Set(ids)] } }, include: WITH_DOMAIN });
  const urls = await loadProviderUrls(rows);
  return new Map(rows.map((row) => [row.id, presentProblem(row, row.domain, urls)]));
}
