import { columnList } from "@/lib/infra/db/columns";
import type { Transaction } from "@/lib/infra/db/transaction";
import type { Severity } from "@/lib/shared/model/events";
import { type DomainKey, type LockedDomain, NEVER } from "./domains.sql";
import { validFacts } from "./facts";
import { foldEvent, type Holding } from "./holding";
import { type Statement, tieBreakOf } from "./statement";

export interface TimelineEntry extends Statement {
  domainId: string;
  severity: Severity;
}

const STATED = ["category", "outcome", "severity", "summary", "facts", "occurredAt", "tie"];
const COLUMNS = columnList(["eventId", "domainId", "connectionId", "provider", "source", "type", ...STATED]);

function rowOf(domainId: string, event: Statement & { severity: Severity }): object {
  const { id, connectionId, provider, source, type, category, outcome, severity, summary, occurredAt } = event;
  const facts = validFacts(event.facts);
  return {
    eventId: id,
    domainId,
    connectionId,
    provider,
    source,
    type,
    category,
    outcome,
    severity,
    summary,
    facts: Object.keys(facts).length > 0 ? facts : null,
    occurredAt,
    tie: tieBreakOf(event, facts),
  };
}

export function insertEntries(tx: Transaction, entries: readonly [string, Statement & { severity: Severity }][]): void {
  if (entries.length === 0) return;
  tx.queueWrite(
    `INSERT INTO "TimelineEntry" (${COLUMNS}) SELECT ${COLUMNS} FROM json_populate_recordset(NULL::"TimelineEntry", $1)`,
    [JSON.stringify(entries.map(([domainId, event]) => rowOf(domainId, event)))],
  );
}

export function updateEntries(tx: Transaction, entries: readonly TimelineEntry[]): void {
  if (entries.length === 0) return;
  tx.queueWrite(
    `UPDATE "TimelineEntry" t SET (${columnList(STATED)}) = (${columnList(STATED, "n")})
     FROM json_populate_recordset(NULL::"TimelineEntry", $1) n WHERE (t."eventId", t."domainId") = (n."eventId", n."domainId")`,
    [JSON.stringify(entries.map((entry) => rowOf(entry.domainId, entry)))],
  );
}

/** The domains that have any of these events on their timelines. */
export async function domainsWithEvents(tx: Transaction, eventIds: readonly string[]): Promise<DomainKey[]> {
  if (eventIds.length === 0) return [];
  const { rows } = await tx.query<DomainKey>(
    `SELECT DISTINCT d."workspaceId", d.name FROM "TimelineEntry" t JOIN "Domain" d ON d.id = t."domainId"
     WHERE t."eventId" = ANY($1)`,
    [eventIds],
  );
  return rows;
}

export function deleteEntries(tx: Transaction, eventIds: readonly string[]): void {
  tx.queueWrite(`DELETE FROM "TimelineEntry" WHERE "eventId" = ANY($1)`, [eventIds]);
}

/**
 * The domains as their timelines alone make them. Only taking a statement back needs this; adding one never does.
 * It deletes their stored holdings, so the caller has to save them.
 */
export async function rereadTimelines(tx: Transaction, domains: readonly LockedDomain[]): Promise<LockedDomain[]> {
  const emptied = (holdings: readonly Holding[]): readonly Holding[] =>
    holdings.filter(({ detached }) => detached).map((holding) => ({ ...holding, observations: {} }));
  const byId = new Map(
    domains.map((domain) => [domain.id, { ...domain, holdings: emptied(domain.holdings), lastEventAt: NEVER }]),
  );
  const ids = [[...byId.keys()]];
  tx.queueWrite(`DELETE FROM "Holding" WHERE "domainId" = ANY($1)`, ids);
  const { rows } = await tx.query<Statement & { domainId: string }>(
    `SELECT "domainId", "eventId" AS id, "connectionId", provider, source, type, category, outcome, summary,
       "occurredAt", coalesce(facts, '{}') AS facts
     FROM "TimelineEntry" WHERE "domainId" = ANY($1)`,
    ids,
  );
  for (const row of rows) {
    const domain = byId.get(row.domainId);
    if (!domain) continue;
    domain.holdings = foldEvent(domain.holdings, row);
    if (row.occurredAt > domain.lastEventAt) domain.lastEventAt = row.occurredAt;
  }
  return [...byId.values()];
}

export interface EntryWithPayload extends TimelineEntry {
  name: string;
  /** Null once the event is purged. */
  payload: unknown;
  receivedAt: Date | null;
}

/** Payloads can be large, and a domain can have any number of events. */
const ENTRIES_AT_ONCE = 200;

export async function* readEntriesWithPayloads(
  tx: Transaction,
  domainIds: readonly string[],
): AsyncGenerator<EntryWithPayload[]> {
  await tx.query(
    `DECLARE entries NO SCROLL CURSOR FOR
     SELECT t."domainId", t."eventId" AS id, t."connectionId", t.provider, t.source, t.type, t.category, t.outcome,
       t.severity, t.summary, t."occurredAt", coalesce(t.facts, '{}') AS facts, d.name, e.payload, e."receivedAt"
     FROM "TimelineEntry" t JOIN "Domain" d ON d.id = t."domainId"
       LEFT JOIN LATERAL (SELECT payload, "receivedAt" FROM "Event" WHERE id = t."eventId" LIMIT 1) e ON true
     WHERE t."domainId" = ANY($1)`,
    [domainIds],
  );
  const fetchPage = async (): Promise<EntryWithPayload[]> =>
    (await tx.query<EntryWithPayload>(`FETCH ${ENTRIES_AT_ONCE} FROM entries`)).rows;
  for (let page = await fetchPage(); page.length > 0;) {
    // PostgreSQL reads the next page while the caller works on this one. A caller that fails never waits for it.
    const next = fetchPage();
    next.catch(() => undefined);
    yield page;
    page = await next;
  }
  await tx.query(`CLOSE entries`);
}
