import { clientOf } from "@/lib/providers/config";
import { toDomainName } from "@/lib/infra/text/domain-names";
import { ProviderError } from "@/lib/providers/errors";
import { db } from "@/lib/infra/db/database";
import { rememberRefs } from "./domain-refs.sql";
import { log } from "@/lib/infra/runtime/log";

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
