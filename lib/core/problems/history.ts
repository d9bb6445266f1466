import type { z } from "zod";
import type { Actor } from "@/lib/auth/actor";
import { audit } from "@/lib/auth/audit/write";
import { presentNote } from "@/lib/core/domains/notes";
import type { noteSchema } from "@/lib/core/domains/schemas";
import type { DomainNote, Problem } from "@/lib/generated/prisma/client";
import { signal } from "@/lib/infra/db/signals";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { notFound } from "@/lib/shared/errors";
import { ADVICE, type NoteAction, type ProblemKind } from "@/lib/shared/model/problems";
import { plural } from "@/lib/shared/text/strings";

// A problem's history is kept as notes on its domain, so it shows on the timeline and outlives the problem.

interface Entry {
  action: NoteAction;
  text?: string;
  until?: Date;
  assignee?: string;
}

export const WITH_DOMAIN_NAME = { domain: { select: { unicodeName: true, customer: true } } } as const;
export type NamedProblem = Problem & { domain: { unicodeName: string; customer: string | null } };

/** `"Expired" on example.com`, or `3 problems`. */
export function describeProblems(problems: readonly NamedProblem[]): string {
  const [only] = problems;
  if (!only || problems.length > 1) return plural(problems.length, "problem");
  return `"${ADVICE[only.kind as ProblemKind].title}" on ${only.domain.unicodeName}`;
}

export function auditProblems(
  tx: Transaction,
  actor: Actor,
  action: `problem.${string}`,
  problems: readonly NamedProblem[],
  sentence: (what: string) => string,
): Promise<void> {
  const targetId = problems.length === 1 ? problems[0]?.id : undefined;
  return audit(tx, actor, action, sentence(describeProblems(problems)), targetId);
}

export async function addToHistory(
  tx: Transaction,
  actor: Actor,
  problems: readonly Problem[],
  { text = "", ...entry }: Entry,
): Promise<DomainNote[]> {
  if (problems.length === 0) return [];
  signal("domains", actor.workspaceId, tx);
  const shared = { ...entry, text, authorId: actor.userId, author: actor.name };
  return tx.domainNote.createManyAndReturn({
    data: problems.map(({ id, domainId, kind }) => ({
      ...shared,
      id: newId("note"),
      domainId,
      problemId: id,
      problemKind: kind,
    })),
  });
}

/** It also keeps the note of an action that came too late, as when the problem has just been resolved. */
export async function addComments(
  tx: Transaction,
  actor: Actor,
  problems: readonly NamedProblem[],
  text: string | undefined,
): Promise<DomainNote[]> {
  if (!text || problems.length === 0) return [];
  await auditProblems(tx, actor, "problem.commented", problems, (what) => `Commented on ${what}`);
  return addToHistory(tx, actor, problems, { action: "commented", text });
}

export function commentOnProblem(actor: Actor, id: string, text: string): Promise<z.input<typeof noteSchema>> {
  return inTransaction(async (tx) => {
    const found = await tx.problem.findMany({
      where: { id, workspaceId: actor.workspaceId },
      include: WITH_DOMAIN_NAME,
    });
    const [comment] = await addComments(tx, actor, found, text);
    if (!comment) throw notFound("problem");
    return presentNote(actor, comment);
  });
}
