import { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { customerInput, domainWhere, tagInput } from "@/lib/core/domains/filter";
import type { Prisma } from "@/lib/generated/prisma/client";
import { escapeLike } from "@/lib/infra/db/database";
import { invalid } from "@/lib/shared/errors";
import { ADVICE, PROBLEM_KINDS, PROBLEM_STATES } from "@/lib/shared/model/problems";
import { choice, idInput, text } from "@/lib/shared/schemas";

const MAX_WORDS = 10;

function wordsOf(q: string): string[] {
  return q.split(/\s+/).filter(Boolean);
}

export const problemFilter = z.object({
  state: choice(PROBLEM_STATES).default("open"),
  kind: choice(PROBLEM_KINDS).optional(),
  severity: choice(["warning", "critical"]).optional(),
  connectionId: idInput.optional(),
  domain: text(300).optional().describe("In Unicode or ASCII."),
  q: text(300)
    .refine((q) => wordsOf(q).length <= MAX_WORDS, `Use at most ${MAX_WORDS} words.`)
    .optional()
    .describe("Words from its domain, customer, title or detail. All must match."),
  customer: customerInput.optional(),
  tag: tagInput.optional(),
  assigneeId: idInput.optional().describe("A member’s id, `me`, or `none` for unassigned problems."),
});
export type ProblemFilter = z.output<typeof problemFilter>;

function assigneeWhere({ userId }: Actor, assigneeId: string | undefined): string | null | undefined {
  if (assigneeId !== "me") return assigneeId === "none" ? null : assigneeId;
  if (!userId) throw invalid({ assigneeId: "An API key has no problems of its own. Give a member’s id." });
  return userId;
}

async function wordWhere(workspaceId: string, word: string): Promise<Prisma.ProblemWhereInput> {
  const kinds = PROBLEM_KINDS.filter((kind) => ADVICE[kind].title.toLowerCase().includes(word.toLowerCase()));
  return {
    OR: [
      { domain: await domainWhere(workspaceId, { q: word }) },
      { kind: { in: kinds } },
      { detail: { contains: escapeLike(word), mode: "insensitive" } },
    ],
  };
}

/** Every filter but the state. */
export async function problemWhere(
  actor: Actor,
  { kind, severity, connectionId, domain: name, q = "", customer, tag, assigneeId }: Omit<ProblemFilter, "state">,
): Promise<Prisma.ProblemWhereInput> {
  const { workspaceId } = actor;
  const byDomain = [name, customer, tag].some((value) => value !== undefined);
  return {
    workspaceId,
    kind,
    severity,
    connectionId,
    assigneeId: assigneeWhere(actor, assigneeId),
    domain: byDomain ? await domainWhere(workspaceId, { name, customer, tag }) : undefined,
    AND: await Promise.all(wordsOf(q).map((word) => wordWhere(workspaceId, word))),
  };
}
