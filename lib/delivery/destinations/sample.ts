import type { NotifiedEvent } from "@/lib/delivery/channels/types";

/** What "Send test" sends. It is never stored. */
export function testEvent(id: string): NotifiedEvent {
  const now = new Date().toISOString();
  return {
    id,
    provider: "herald",
    connectionId: null,
    connectionName: null,
    externalId: null,
    source: "herald",
    type: "herald.test",
    category: "test",
    outcome: "info",
    severity: "info",
    summary: "This is a test from Herald, about example.com",
    domains: ["example.com"],
    details: [{ label: "What it means", value: "This destination works. Nothing happened to any domain." }],
    facts: {},
    occurredAt: now,
    receivedAt: now,
    history: false,
    inInbox: false,
    acknowledgedAt: null,
    acknowledgedBy: null,
    note: null,
    notes: [],
    providerAck: "none",
    problems: [],
    customer: null,
    link: null,
    payload: {},
  };
}
