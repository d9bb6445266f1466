import type { Transaction } from "@/lib/infra/db/transaction";
import { clientOf, providerOf } from "@/lib/providers/config";
import type { ClaimedConnection, ClaimedMessage } from "./claim.sql";
import { isUsableRef, loadKnownRefs, refKey, queueRefs, type DomainRef } from "./domain-refs.sql";
import type { Reading } from "./interpret";

export interface ReadMessage extends Reading {
  message: ClaimedMessage;
  connection: ClaimedConnection;
  /** Domain ids that only the provider can put a name to. The message waits for them. */
  wanted: string[];
}

/** After this many tries an event is stored without its domain's name, which reprocessing can add later. */
const MAX_LOOKUPS = 3;

/** Names the events that came with only a domain's id, from ids seen beside a name, and fills `wanted` with the rest. */
export async function resolveNames(tx: Transaction, batch: readonly ReadMessage[]): Promise<void> {
  const withRef = batch.flatMap((read) =>
    read.events.flatMap((item) =>
      isUsableRef(item.event.domainRef)
        ? [{ read, item, connectionId: read.connection.id, ref: item.event.domainRef }]
        : [],
    ),
  );
  const named = withRef.flatMap(({ item, connectionId, ref }): DomainRef[] => {
    const [name, another] = item.event.domains;
    return name && !another ? [{ connectionId, ref, name }] : [];
  });
  queueRefs(tx, named);
  const bare = withRef.filter(({ item }) => item.event.domains.length === 0);
  const known = await loadKnownRefs(
    tx,
    bare.map(({ connectionId, ref }) => ({ connectionId, ref })),
  );
  for (const { read, item, connectionId, ref } of bare) {
    const name = known.get(refKey({ connectionId, ref }));
    const { connection, message } = read;
    if (name) item.event = providerOf(connection).normalise(item.payload, name);
    else if (
      name === undefined &&
      message.lookups < MAX_LOOKUPS &&
      !connection.deletedAt &&
      !connection.paused &&
      clientOf(connection)?.lookUpDomain
    )
      read.wanted.push(ref);
  }
}
