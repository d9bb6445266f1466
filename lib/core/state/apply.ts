import type { Transaction } from "@/lib/infra/db/transaction";
import { newId } from "@/lib/infra/runtime/ids";
import { foldEvent } from "./holding";
import { type DomainEvent, soundFacts, type Statement, tieOf } from "./observations";
import { toUnicodeName } from "@/lib/infra/text/domain-names";
import { type DomainKey, lockDomains, type LockedDomain, saveDomains } from "./store.sql";

export type { DomainEvent } from "./observations";

const BATCH = 1000;
const NEVER = new Date(0);

function keyOf({ workspaceId, name }: DomainKey): string {
  return `${workspaceId} ${name}`;
}

/** Creates the domains that are new, and locks them all. */
async function claim(tx: Transaction, keys: readonly DomainKey[]): Promise<LockedDomain[]> {
  const rows = keys.map((key) => ({ ...key, id: newId("dom"), unicodeName: toUnicodeName(key.name) }));
  tx.queueWrite(
    `INSERT INTO "Domain" (id, "workspaceId", name, "unicodeName", "lastEventAt")
     SELECT id, "workspaceId", name, "unicodeName", $2 FROM json_populate_recordset(NULL::"Domain", $1)
     ORDER BY "workspaceId", name ON CONFLICT ("workspaceId", name) DO NOTHING`,
    [JSON.stringify(rows), NEVER],
  );
  return lockDomains(tx, `JOIN unnest($1::text[], $2::text[]) AS k ("workspaceId", name) USING ("workspaceId", name)`, [
    keys.map(({ workspaceId }) => workspaceId),
    keys.map(({ name }) => name),
  ]);
}

function add(domain: LockedDomain, event: Statement): void {
  domain.holdings = foldEvent(domain.holdings, event);
  if (event.occurredAt > domain.lastEventAt) domain.lastEventAt = event.occurredAt;
}

/** Works state out again from the timeline. Only taking a statement back needs this; adding one never does. */
async function refold(tx: Transaction, domains: readonly LockedDomain[]): Promise<void> {
  const byId = new Map(domains.map((domain) => [domain.id, domain]));
  const { rows } = await tx.query<Statement & { domainId: string }>(
    `SELECT "domainId", "eventId" AS id, "connectionId", provider, source, type, category, outcome, summary,
       "occurredAt", coalesce(facts, '{}') AS facts
     FROM "TimelineEntry" WHERE "domainId" = ANY($1)`,
    [[...byId.keys()]],
  );
  await tx.query(`DELETE FROM "Holding" WHERE "domainId" = ANY($1)`, [[...byId.keys()]]);
  for (const domain of domains) {
    domain.holdings = domain.stored.filter(({ detached }) => detached).map((holding) => ({ ...holding, marks: {} }));
    domain.lastEventAt = NEVER;
  }
  for (const row of rows) {
    const domain = byId.get(row.domainId);
    if (domain) add(domain, row);
  }
}

/** Removes those of the domains that no event names and no person has written on. */
function dropUnused(tx: Transaction, domains: readonly LockedDomain[]): void {
  tx.queueWrite(
    `DELETE FROM "Domain" d WHERE id = ANY($1) AND customer IS NULL AND cardinality(tags) = 0
       AND NOT EXISTS (SELECT FROM "TimelineEntry" WHERE "domainId" = d.id)
       AND NOT EXISTS (SELECT FROM "DomainNote" WHERE "domainId" = d.id)`,
    [domains.map(({ id }) => id)],
  );
}

/** Events, with their domains locked and read. */
export interface ClaimedDomains {
  events: DomainEvent[];
  byKey: Map<string, LockedDomain>;
  /** Those that had one of the events before, and from which it has been taken back. */
  restated: LockedDomain[];
}

/** All the reading that `applyToDomains` needs, so that a caller can give PostgreSQL other work to do during that. */
export async function claimDomains(tx: Transaction, events: DomainEvent[]): Promise<ClaimedDomains> {
  const distinct = new Map(events.map((event) => [event.id, event]));
  const ids = [...distinct.keys()];
  const earlier = await tx.query<DomainKey>(
    `SELECT d."workspaceId", d.name FROM "TimelineEntry" t JOIN "Domain" d ON d.id = t."domainId"
     WHERE t."eventId" = ANY($1)`,
    [ids],
  );
  const named = [...distinct.values()].flatMap(({ workspaceId, domains }) =>
    domains.map((name) => ({ workspaceId, name })),
  );
  const keys = new Map([...named, ...earlier.rows].map((key) => [keyOf(key), key]));
  const locked = keys.size > 0 ? await claim(tx, [...keys.values()]) : [];
  const byKey = new Map(locked.map((domain) => [keyOf(domain), domain]));

  const restated = [...new Set(earlier.rows.flatMap((key) => byKey.get(keyOf(key)) ?? []))];
  if (restated.length > 0) {
    await tx.query(`DELETE FROM "TimelineEntry" WHERE "eventId" = ANY($1)`, [ids]);
    await refold(tx, restated);
  }
  return { events: [...distinct.values()], byKey, restated };
}

/**
 * Puts events on their domains' timelines, and brings state and problems up to date, in the caller's transaction.
 * An event that was applied before replaces what it stated then.
 */
export function applyToDomains(
  tx: Transaction,
  { events, byKey, restated }: ClaimedDomains,
  now: Date = new Date(),
): void {
  if (byKey.size === 0) return;
  const entries: object[] = [];
  for (const event of events) {
    const { id, workspaceId, domains, connectionId, provider, source, type, category, outcome, severity, summary } =
      event;
    const facts = soundFacts(event.facts);
    const tie = tieOf(event, facts);
    for (const name of new Set(domains)) {
      const domain = byKey.get(keyOf({ workspaceId, name }));
      if (!domain) throw new Error(`The domain ${name} was removed while an event was being added to it`);
      add(domain, event);
      entries.push({
        eventId: id,
        domainId: domain.id,
        connectionId,
        provider,
        source,
        type,
        category,
        outcome,
        severity,
        summary,
        facts: Object.keys(facts).length > 0 ? facts : null,
        occurredAt: event.occurredAt,
        tie,
      });
    }
  }
  tx.queueWrite(`INSERT INTO "TimelineEntry" SELECT * FROM json_populate_recordset(NULL::"TimelineEntry", $1)`, [
    JSON.stringify(entries),
  ]);
  saveDomains(tx, [...byKey.values()], now);
  if (restated.length > 0) dropUnused(tx, restated);
}

/**
 * Lets go of a deleted connection's domains, in the caller's transaction. With `keepHistory` they stay findable with
 * their timelines, outside the portfolio; without it, what the connection said is removed.
 */
export async function forgetConnection(
  tx: Transaction,
  connectionId: string,
  { keepHistory }: { keepHistory: boolean },
): Promise<void> {
  // Test events and reminders make no holding, so only the timeline knows every domain that has to be cleared.
  const { rows } = await tx.query<{ id: string }>(
    `SELECT id FROM "Domain" WHERE id IN
       (SELECT "domainId" FROM "${keepHistory ? "Holding" : "TimelineEntry"}" WHERE "connectionId" = $1)
     ORDER BY "workspaceId", name`,
    [connectionId],
  );
  for (let start = 0; start < rows.length; start += BATCH) {
    const ids = rows.slice(start, start + BATCH).map(({ id }) => id);
    const domains = await lockDomains(tx, `WHERE d.id = ANY($1)`, [ids]);
    if (keepHistory) {
      for (const domain of domains) {
        domain.holdings = domain.stored.map((held) =>
          held.connectionId === connectionId ? { ...held, detached: true } : held,
        );
      }
    } else {
      for (const table of ["TimelineEntry", "Problem"]) {
        await tx.query(`DELETE FROM "${table}" WHERE "domainId" = ANY($1) AND "connectionId" = $2`, [
          ids,
          connectionId,
        ]);
      }
      for (const domain of domains) domain.stored = domain.stored.filter((held) => held.connectionId !== connectionId);
      await refold(tx, domains);
    }
    saveDomains(tx, domains, new Date());
    if (!keepHistory) dropUnused(tx, domains);
  }
}

/** Brings up to date one batch of the domains whose problems change with time, and gives their workspaces. */
export async function reviewDueDomains(tx: Transaction, now: Date): Promise<string[]> {
  const domains = await lockDomains(
    tx,
    `WHERE d.id IN (SELECT id FROM "Domain" WHERE "reviewAt" <= $1 LIMIT ${BATCH})`,
    [now],
  );
  if (domains.length > 0) saveDomains(tx, domains, now);
  return [...new Set(domains.map(({ workspaceId }) => workspaceId))];
}
