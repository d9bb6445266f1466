import { reviewDueDomains } from "@/lib/core/state/apply";
import type { Task } from "@/lib/infra/jobs/task";
import { inTransaction } from "@/lib/infra/db/database";
import { signal } from "@/lib/infra/db/signals";
import { MINUTE } from "@/lib/shared/text/dates";

/** Opens and closes the problems that depend on time, which no event announces. */
export const reviewProblems: Task = {
  name: "review-problems",
  everyMs: MINUTE,
  run: () =>
    inTransaction(async (client) => {
      const workspaces = await reviewDueDomains(client, new Date());
      for (const workspaceId of workspaces) await signal("domains", workspaceId, client);
      return workspaces.length > 0;
    }),
};
