import type { z } from "zod";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { db, type Db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { plural } from "@/lib/shared/text/strings";
import { countExpired } from "./purge.sql";
import { type expiredSchema, RETENTION_SETTINGS, type RetentionSetting, MAX_COUNTED, type Retention } from "./schemas";

const NOUNS: Record<RetentionSetting, string> = {
  messageDays: "messages",
  attemptDays: "attempts",
  eventDays: "events",
};

export async function loadRetention(workspaceId: string, client: Db = db()): Promise<Retention> {
  const workspace = await client.workspace.findUnique({ where: { id: workspaceId } });
  return {
    messageDays: workspace?.messageRetentionDays ?? null,
    attemptDays: workspace?.attemptRetentionDays ?? null,
    eventDays: workspace?.eventRetentionDays ?? null,
  };
}

export function setRetention(actor: Actor, change: Partial<Retention>): Promise<Retention> {
  const { workspaceId } = actor;
  return inTransaction(async (tx) => {
    const before = await loadRetention(workspaceId, tx);
    const changed = RETENTION_SETTINGS.filter(
      (setting) => change[setting] !== undefined && change[setting] !== before[setting],
    );
    if (changed.length === 0) return before;
    await tx.workspace.update({
      where: { id: workspaceId },
      data: {
        messageRetentionDays: change.messageDays,
        attemptRetentionDays: change.attemptDays,
        eventRetentionDays: change.eventDays,
      },
    });
    const spans = changed.map(
      (setting) => `${NOUNS[setting]} ${change[setting] ? `for ${plural(change[setting], "day")}` : "forever"}`,
    );
    await audit(tx, actor, "retention.changed", `Chose to keep ${spans.join(", ")}`);
    signal("retention", workspaceId, tx);
    return { ...before, ...change };
  });
}

export async function previewRetention(
  { workspaceId }: Actor,
  retention: Partial<Retention>,
): Promise<z.input<typeof expiredSchema>> {
  async function expired(setting: RetentionSetting): Promise<{ count: number; capped: boolean }> {
    const days = retention[setting];
    const count = days ? await countExpired(setting, workspaceId, fromNow(-days * DAY), MAX_COUNTED + 1) : 0;
    return { count: Math.min(count, MAX_COUNTED), capped: count > MAX_COUNTED };
  }
  return {
    messageDays: await expired("messageDays"),
    attemptDays: await expired("attemptDays"),
    eventDays: await expired("eventDays"),
  };
}
