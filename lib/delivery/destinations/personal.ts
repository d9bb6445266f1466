import { notFound } from "@/lib/shared/errors";
import type { Actor } from "@/lib/auth/actor";
import { db } from "@/lib/infra/db/database";
import { oneLine } from "@/lib/shared/text/strings";
import { createDestination, updateDestination } from "./destinations";
import type { ApiDestination, DestinationChanges } from "./schemas";

async function findOwn({ workspaceId, userId = "" }: Actor): Promise<string | undefined> {
  const where = { workspaceId_ownerId: { workspaceId, ownerId: userId } };
  return (await db().destination.findUnique({ where, select: { id: true } }))?.id;
}

export async function personalDestinationId(actor: Actor): Promise<string> {
  const id = await findOwn(actor);
  if (!id) throw notFound("personal destination");
  return id;
}

/** Creates or changes the caller's own destination. It mails their sign-in address and can be pointed nowhere else. */
export async function savePersonalDestination(actor: Actor, changes: DestinationChanges): Promise<ApiDestination> {
  const user = await db().user.findUniqueOrThrow({ where: { id: actor.userId ?? "" } });
  const input = { ...changes, kind: "email" as const, config: { ...changes.config, to: [user.email] } };
  const id = await findOwn(actor);
  if (id) return updateDestination(actor, id, input);
  return createDestination(actor, { name: oneLine(actor.name, 100), ...input }, user.id);
}
