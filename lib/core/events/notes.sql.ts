import type { Transaction } from "@/lib/infra/db/transaction";

/** Copies one note, as written on several events, to their domains. A domain with several of them names the newest. */
export async function copyToTimelines(
  tx: Transaction,
  noteIds: readonly string[],
  authorId: string | null | undefined,
): Promise<void> {
  await tx.query(
    `INSERT INTO "DomainNote" (id, "domainId", text, "authorId", author, "createdAt", action, "eventId", "eventSummary")
     SELECT DISTINCT ON (d.id) 'note_' || md5(n.id || d.id), d.id, n.text, $2, n.author, n."createdAt", 'noted_event', e.id, e.summary
     FROM "EventNote" n JOIN "Event" e ON e.id = n."eventId"
     JOIN "Domain" d ON d."workspaceId" = e."workspaceId" AND d.name = ANY(e.domains)
     WHERE n.id = ANY($1) ORDER BY d.id, e."occurredAt" DESC`,
    [noteIds, authorId],
  );
}
