import { withWorkspaceLock } from "@/lib/core/events/workspace-lock.sql";
import type { Transaction } from "@/lib/infra/db/transaction";
import type { Task } from "@/lib/infra/jobs/task";
import { newId } from "@/lib/infra/runtime/ids";
import { MINUTE, SECOND } from "@/lib/shared/text/dates";
import { raiseMorningMessages } from "./morning-message";
import { continueRebuilds } from "./rebuild";
import { reviewDueDomains } from "./review.sql";
import { announceDeferred, FEW_PROBLEMS, raiseSummary } from "./summary";
import { countDeferred, findFinishedScopes, type Scope } from "./summary.sql";

async function announceScope(tx: Transaction, { workspaceId, scope, connectionName, provider }: Scope): Promise<void> {
  const { all, open } = await countDeferred(tx, workspaceId, scope);
  if (all <= FEW_PROBLEMS) return announceDeferred(tx, workspaceId, scope);
  const what = connectionName ? `the domains of ${connectionName}` : scope ? "your domains" : "the imported domains";
  await raiseSummary(tx, scope, {
    workspaceId,
    connectionId: provider && scope,
    provider: provider ?? "herald",
    type: "herald.problem_summary",
    dedupeKey: newId("sum"),
    category: "account",
    summary: `Herald checked ${what}${open === 0 ? ", and found no new problem" : ""}`,
    link: "/problems?state=closed",
  });
}

/** Tells of the problems that quiet work left behind, once that work has ended. */
export async function announceFinished(): Promise<void> {
  for (const scope of await findFinishedScopes())
    await withWorkspaceLock(scope.workspaceId, (tx) => announceScope(tx, scope));
}

export const announceProblems: Task = {
  name: "announce problems",
  everyMs: 5 * SECOND,
  wakeOn: ["imports", "connections"],
  run: announceFinished,
};

export const reviewProblems: Task = {
  name: "review-problems",
  everyMs: MINUTE,
  run: ({ stopping }) => reviewDueDomains(new Date(), stopping),
};

export const rebuildState: Task = { name: "rebuild state", everyMs: MINUTE, run: continueRebuilds };

export const sendMorningMessages: Task = {
  name: "send morning messages",
  everyMs: MINUTE,
  run: () => raiseMorningMessages(new Date()),
};
