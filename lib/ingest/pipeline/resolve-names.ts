import type { Transaction } from "@/lib/infra/db/transaction";
import { clientOf, providerOf } from "@/lib/providers/config";
import type { ClaimedConnection, ClaimedMessage } from "./claim.sql";
import { isUsableRef, loadKnownRefs, loadStoredNames, refKey, queueRefs, type DomainRef } from "./domain-refs.sql";
import type { Reading } from "./interpret";
import { eventKey } from "@/lib/core/events/key";

export interface ReadMessage extends Reading {
  message: ClaimedMessage;
  connection: ClaimedConnection;
  /** Domain ids that only the provider can put a name to. The message waits for them. */
  wanted: string[];
  /** It has more events after `events`, which are left for the next transaction. */
  unfinished: boolean;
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
  const named = withRef.flatMap(({ read, item, connectionId, ref }): DomainRef[] => {
    const [name, another] = item.event.domains;
    // At the account that the connection has moved to, the same id may stand for another domain.
    const { accountChangedAt } = read.connection;
    const fromEarlierAccount = accountChangedAt !== null && read.message.receivedAt < accountChangedAt;
    return name && !another && !fromEarlierAccount ? [{ connectionId, ref, name }] : [];
  });
  queueRefs(tx, named);
  const bare = withRef.filter(({ item }) => item.event.domains.length === 0);
  const known = await loadKnownRefs(
    tx,
    bare.map(({ connectionId, ref }) => ({ connectionId, ref })),
  );
  // A name once found is kept, whatever the id has come to mean since.
  const stored = await loadStoredNames(
    tx,
    bare.map(({ item, connectionId }) => eventKey(connectionId, item.event.dedupeKey)),
  );
  for (const { read, item, connectionId, ref } of bare) {
    const name = stored.get(eventKey(connectionId, item.event.dedupeKey)) ?? known.get(refKey({ connectionId, ref }));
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
