import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";

interface ReminderSettings {
  days: number[];
}

export async function getReminders({ workspaceId }: Actor): Promise<ReminderSettings> {
  const { reminderDays } = await db().workspace.findUniqueOrThrow({ where: { id: workspaceId } });
  return { days: reminderDays };
}

export async function saveReminders(actor: Actor, input: ReminderSettings): Promise<ReminderSettings> {
  const days = [...new Set(input.days)].sort((a, b) => b - a);
  await inTransaction(async (tx) => {
    const data = { reminderDays: days, remindersChangedAt: new Date() };
    await tx.workspace.update({ where: { id: actor.workspaceId }, data });
    const summary =
      days.length > 0 ? `Set expiry reminders, in days before: ${days.join(", ")}` : "Switched expiry reminders off";
    await audit(tx, actor, "reminders.changed", summary);
    signal("domains", actor.workspaceId, tx);
  });
  return { days };
}
