import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import type { Connection, Prisma } from "@/lib/generated/prisma/client";
import { lockConnection } from "./lock.sql";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { findConnection } from "./read";

export interface AuditedUpdate {
  data: Prisma.ConnectionUpdateInput;
  /** For the audit log, after `connection.`. */
  action: string;
  summary: string;
}

/** Locks a connection, lets `decide` choose the update from its current row, and saves that with its audit entry. */
export async function updateWithAudit(
  actor: Actor,
  id: string,
  decide: (connection: Connection, tx: Transaction) => AuditedUpdate | Promise<AuditedUpdate>,
): Promise<void> {
  await inTransaction(async (tx) => {
    await lockConnection(tx, actor.workspaceId, id);
    const { data, action, summary } = await decide(await findConnection(actor, id, tx), tx);
    await tx.connection.update({ where: { id }, data });
    await audit(tx, actor, `connection.${action}`, summary, id);
    signal("connections", actor.workspaceId, tx);
  });
}
