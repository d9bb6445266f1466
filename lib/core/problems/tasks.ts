import { reviewDueDomains } from "@/lib/core/state/apply";
import type { Task } from "@/lib/infra/jobs/task";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { MINUTE } from "@/lib/shared/text/dates";

/** Opens and closes the problems that depend on time, which no event announces. */
export const reviewProblems: Task = {
  name: "review-problems",
  everyMs: MINUTE,
  run: () =>
    inTransaction(async (tx) => {
      const workspaces = await reviewDueDomains(tx, new Date());
      for (const workspaceId of workspaces) signal("domains", workspaceId, tx);
      return workspaces.length > 0;
    }),
};
