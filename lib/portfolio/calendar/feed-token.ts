import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import type { CalendarFeed } from "@/lib/generated/prisma/client";
import { randomToken, sha256 } from "@/lib/infra/runtime/crypto";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { settings } from "@/lib/infra/runtime/settings";
import { signal } from "@/lib/infra/db/signals";

export async function getFeed({ workspaceId }: Actor): Promise<{ feed: CalendarFeed | null }> {
  return { feed: await db().calendarFeed.findUnique({ where: { workspaceId } }) };
}

/** Only a hash of the token is kept, so this is the one time that the URL can be shown. */
export async function issueFeed(actor: Actor): Promise<{ feed: CalendarFeed; url: string }> {
  const { workspaceId } = actor;
  const token = randomToken();
  const fresh = { tokenHash: sha256(token), createdBy: actor.name, createdAt: new Date(), lastReadAt: null };
  const where = { workspaceId };
  const feed = await inTransaction(async (tx) => {
    if (await tx.calendarFeed.count({ where }))
      await audit(tx, actor, "calendar.replaced", "Replaced the calendar feed’s URL");
    else await audit(tx, actor, "calendar.created", "Created the calendar feed");
    signal("domains", workspaceId, tx);
    return tx.calendarFeed.upsert({ where, create: { workspaceId, ...fresh }, update: fresh });
  });
  return { feed, url: `${settings().appUrl}/api/calendar/${token}.ics` };
}

export async function revokeFeed(actor: Actor): Promise<{ feed: null }> {
  const { workspaceId } = actor;
  await inTransaction(async (tx) => {
    const { count } = await tx.calendarFeed.deleteMany({ where: { workspaceId } });
    if (count > 0) await audit(tx, actor, "calendar.revoked", "Revoked the calendar feed");
    signal("domains", workspaceId, tx);
  });
  return { feed: null };
}
