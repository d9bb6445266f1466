import type { z } from "zod";
import { ApiError, notFound } from "@/lib/shared/errors";
import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import { atLeast } from "@/lib/shared/model/roles";
import type { DomainNote } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { signal } from "@/lib/infra/db/signals";
import { findDomain } from "./detail";
import type { noteSchema } from "./schemas";

/** The others record what was done to a problem or an event, and stay. */
function isWriting({ action }: DomainNote): boolean {
  return action === "noted" || action === "commented";
}

function mayRemove({ role, userId }: Actor, note: DomainNote): boolean {
  return atLeast(role, "admin") || (atLeast(role, "member") && note.authorId === userId);
}

export function presentNote(actor: Actor, note: DomainNote): z.input<typeof noteSchema> {
  return { ...note, kind: "note", occurredAt: note.createdAt, removable: isWriting(note) && mayRemove(actor, note) };
}

export async function addNote(actor: Actor, name: string, text: string): Promise<z.input<typeof noteSchema>> {
  const domain = await findDomain(actor, name);
  return inTransaction(async (tx) => {
    const note = await tx.domainNote.create({
      data: { id: newId("note"), domainId: domain.id, text, authorId: actor.userId, author: actor.name },
    });
    await audit(tx, actor, "domain.note_added", `Added a note to ${domain.unicodeName}`, domain.id);
    signal("domains", actor.workspaceId, tx);
    return presentNote(actor, note);
  });
}

export async function removeNote(actor: Actor, name: string, id: string): Promise<{ ok: true }> {
  const domain = await findDomain(actor, name);
  const note = await db().domainNote.findUnique({ where: { id, domainId: domain.id } });
  if (!note) throw notFound("note");
  if (!isWriting(note))
    throw new ApiError("conflict", "That is part of the history of a problem or an event, and cannot be deleted.");
  if (!mayRemove(actor, note)) throw new ApiError("forbidden", "Only its author or an admin can delete a note.");
  await inTransaction(async (tx) => {
    await tx.domainNote.deleteMany({ where: { id } });
    await audit(
      tx,
      actor,
      "domain.note_deleted",
      `Deleted a note by ${note.author} from ${domain.unicodeName}`,
      domain.id,
    );
    signal("domains", actor.workspaceId, tx);
  });
  return { ok: true };
}
