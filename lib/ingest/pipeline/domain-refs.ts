import { clientOf } from "@/lib/providers/config";
import { toDomainName } from "@/lib/infra/text/domain-names";
import { ProviderError } from "@/lib/providers/errors";
import { db } from "@/lib/infra/db/database";
import { inTransaction, type Transaction } from "@/lib/infra/db/transaction";
import { log } from "@/lib/infra/runtime/log";

/** A provider's id for a domain. A null name means that the provider no longer knows it. */
export interface DomainRef {
  connectionId: string;
  ref: string;
  name: string | null;
}

const MAX_REF_LENGTH = 200;

export function isUsableRef(ref: string | undefined): ref is string {
  return ref !== undefined && ref.length <= MAX_REF_LENGTH && /^[\x20-\x7e]+$/.test(ref);
}

export function refKey({ connectionId, ref }: Omit<DomainRef, "name">): string {
  return `${connectionId} ${ref}`;
}

/** Those already known are left out first, since a conflict would lock their rows. */
export function writeRefs(client: Transaction, refs: readonly DomainRef[]): void {
  const distinct = [...new Map(refs.filter(({ ref }) => isUsableRef(ref)).map((ref) => [refKey(ref), ref])).values()];
  if (distinct.length === 0) return;
  client.queueWrite(
    `INSERT INTO "DomainRef" AS known ("connectionId", ref, name)
     SELECT * FROM json_to_recordset($1) AS given("connectionId" text, ref text, name text)
     WHERE (SELECT name FROM "DomainRef" WHERE ("connectionId", ref) = (given."connectionId", given.ref)) IS DISTINCT FROM given.name
       OR given.name IS NULL
     ORDER BY 1, 2
     ON CONFLICT ("connectionId", ref) DO UPDATE SET name = excluded.name
     WHERE excluded.name IS NOT NULL AND known.name IS DISTINCT FROM excluded.name`,
    [JSON.stringify(distinct)],
  );
}

export function rememberRefs(refs: readonly DomainRef[]): Promise<void> {
  return inTransaction((client) => Promise.resolve(writeRefs(client, refs)));
}

/** Names by `refKey`, for those of `wanted` that were seen before. */
export async function knownRefs(
  client: Transaction,
  wanted: readonly Omit<DomainRef, "name">[],
): Promise<Map<string, string | null>> {
  if (wanted.length === 0) return new Map();
  const { rows } = await client.query<DomainRef>(
    `SELECT * FROM "DomainRef" JOIN json_to_recordset($1) AS wanted("connectionId" text, ref text) USING ("connectionId", ref)`,
    [JSON.stringify(wanted)],
  );
  return new Map(rows.map((row) => [refKey(row), row.name]));
}

/** Asks the provider for the names behind `refs`, and lets the messages that wait for each be read at once. */
export async function lookUpRefs(
  connectionId: string,
  refs: ReadonlyMap<string, string[]>,
  stopping: AbortSignal,
  wake: () => void,
): Promise<void> {
  const client = clientOf(await db().connection.findUniqueOrThrow({ where: { id: connectionId } }));
  try {
    for (const [ref, messageIds] of refs) {
      if (stopping.aborted) return;
      await rememberRefs([{ connectionId, ref, name: toDomainName(await client?.lookUpDomain?.(ref)) ?? null }]);
      await db().message.updateMany({
        where: { id: { in: messageIds }, status: "pending" },
        data: { dueAt: new Date(0), lookups: 0 },
      });
      wake();
    }
  } catch (err) {
    if (!(err instanceof ProviderError)) throw err;
    log.warn({ err, connectionId }, "A domain's name could not be looked up");
  }
}
