import type { Verdict } from "@/lib/core/state/judge";
import { isOpen } from "@/lib/core/state/reconcile";
import { type DueReminder, REMINDED_KINDS } from "@/lib/portfolio/reminders/reminder";
import { DAY, isoDay } from "./world/time";

/** A new workspace's. */
const OFFSETS = [1, 7, 14, 30];

export type SentReminder = Omit<DueReminder, "alreadyTold">;

/** Stands in for the query in lib/portfolio/reminders/due.sql.ts, which needs PostgreSQL. Keep the two alike. */
export function dueReminder(
  name: string,
  { state, problems }: Verdict,
  last: SentReminder | undefined,
  at: number,
): SentReminder | undefined {
  const { status, inPortfolio, values } = state;
  if (!state.deadline || !inPortfolio || status === "deleted" || status === "missing") return undefined;
  const [deadline, expiresOn, today] = [state.deadline.value, values.expiresOn?.value ?? null, isoDay(at)];
  const days = OFFSETS.find((offset) => Date.parse(deadline) <= Date.parse(today) + offset * DAY);
  if (!days || (deadline < today && (expiresOn ?? "") < today)) return undefined;
  if (last && days >= last.days && Date.parse(deadline) <= Date.parse(last.deadline) + DAY) return undefined;
  return {
    name,
    deadline,
    days,
    expiresOn,
    renewBy: values.renewBy?.value ?? null,
    autoRenew: values.autoRenew?.value ?? null,
    customer: null,
    problems: problems
      .filter((problem) => isOpen(problem) && REMINDED_KINDS.includes(problem.kind))
      .map((problem) => ({ ...problem, handled: false })),
  };
}
