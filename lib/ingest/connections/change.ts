import { audit } from "@/lib/auth/audit/write";
import type { Actor } from "@/lib/auth/actor";
import type { Connection, Prisma } from "@/lib/generated/prisma/client";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { signal } from "@/lib/infra/db/signals";
import { findConnection } from "./read";

export interface Change {
  data: Prisma.ConnectionUpdateInput;
  /** For the audit log, after `connection.`. */
  action: string;
  summary: string;
}

/** Makes and audits the change that `decide` gives, with no other change between its reading and the writing. */
export async function changeConnection(
  actor: Actor,
  id: string,
  decide: (connection: Connection, tx: Transaction) => Change | Promise<Change>,
): Promise<void> {
  await inTransaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "Connection" WHERE id = ${id} AND "workspaceId" = ${actor.workspaceId} FOR NO KEY UPDATE`;
    const { data, action, summary } = await decide(await findConnection(actor, id, tx), tx);
    await tx.connection.update({ where: { id }, data });
    await audit(tx, actor, `connection.${action}`, summary, id);
    signal("connections", actor.workspaceId, tx);
  });
}

/** Lets the messages that a pause held back be read now. */
export async function releaseMessages({ id, workspaceId }: Pick<Connection, "id" | "workspaceId">): Promise<void> {
  const now = new Date();
  const { count } = await db().message.updateMany({
    where: { connectionId: id, status: "pending", dueAt: { gt: now }, lookups: 0 },
    data: { dueAt: now },
  });
  if (count > 0) await signal("messages", workspaceId);
}
