import type { z } from "zod";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { db, type Db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { DAY, fromNow } from "@/lib/shared/text/dates";
import { plural } from "@/lib/shared/text/strings";
import { countExpired } from "./purge.sql";
import { type expiredSchema, KEPT, type Kept, MOST_COUNTED, type Retention } from "./schemas";

const NOUNS: Record<Kept, string> = { messageDays: "messages", attemptDays: "attempts", eventDays: "events" };

export async function loadRetention(workspaceId: string, within: Db = db()): Promise<Retention> {
  const workspace = await within.workspace.findUnique({ where: { id: workspaceId } });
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
    const changed = KEPT.filter((kept) => change[kept] !== undefined && change[kept] !== before[kept]);
    if (changed.length === 0) return before;
    await tx.workspace.update({
      where: { id: workspaceId },
      data: {
        messageRetentionDays: change.messageDays,
        attemptRetentionDays: change.attemptDays,
        eventRetentionDays: change.eventDays,
      },
    });
    const spans = changed.map((kept) => `${NOUNS[kept]} for ${change[kept] ? plural(change[kept], "day") : "good"}`);
    await audit(tx, actor, "retention.changed", `Chose to keep ${spans.join(", ")}`);
    signal("retention", workspaceId, tx);
    return { ...before, ...change };
  });
}

export async function previewRetention(
  { workspaceId }: Actor,
  retention: Partial<Retention>,
): Promise<z.input<typeof expiredSchema>> {
  async function expired(kept: Kept): Promise<{ count: number; capped: boolean }> {
    const days = retention[kept];
    const count = days ? await countExpired(kept, workspaceId, fromNow(-days * DAY), MOST_COUNTED + 1) : 0;
    return { count: Math.min(count, MOST_COUNTED), capped: count > MOST_COUNTED };
  }
  return {
    messageDays: await expired("messageDays"),
    attemptDays: await expired("attemptDays"),
    eventDays: await expired("eventDays"),
  };
}
