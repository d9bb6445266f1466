import { createHash, randomBytes } from "node:crypto";
import { Faults } from "../faults";
import { bytesOf } from "../server";
import type { DeletedDomain, HeldDomain } from "../types";
import { Wallet } from "../wallet";

export type OpusdnsFault =
  | "bad_credentials"
  /** 403 for every call. */
  | "blocked_ip"
  /** The credential can read but not acknowledge. */
  | "viewer"
  | "no_domain_access"
  /** The role lacks `organization:read`. */
  | "balance_hidden"
  /** The organization is invoiced, or spends its parent's balance. */
  | "postpaid"
  | "sub_organization"
  /** A price gets 503. */
  | "prices_fail"
  /** Refuses the token of this call from now on. */
  | "expired_token"
  /** A problem sent under HTTP 200. */
  | "error_200"
  /** Acknowledging gets 503, and the event stays. */
  | "ack_fails"
  /** Lists give two items a page, whatever was asked for. */
  | "small_pages"
  /** Lists come back empty after their first page. */
  | "half_list"
  /** New events name a domain by its id. */
  | "ids_for_names"
  /** New events have null in place of an absent `error` or `details`. */
  | "null_keys"
  /** New events have the shape from before May 2026, with times that name no zone. */
  | "legacy";

const ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";

/** An id in TypeID form: random, or the same for the same seed. */
export function typeId(prefix: string, seed?: string): string {
  const bytes = seed === undefined ? randomBytes(25) : createHash("sha256").update(seed).digest().subarray(0, 25);
  return `${prefix}_0${Array.from(bytes, (byte) => ALPHABET[byte % 32]).join("")}`;
}

export const CREDENTIALS = {
  apiKey: "opk_sandbox_key",
  clientId: typeId("organization", "sandbox"),
  clientSecret: "sandbox-client-secret",
};

export interface StoredEvent {
  id: string;
  createdAt: number;
  body: Record<string, unknown>;
}

function asEvent(payload: unknown): Record<string, unknown> {
  const text = bytesOf(payload).toString("utf8");
  try {
    const value: unknown = JSON.parse(text);
    if (value && typeof value === "object" && !Array.isArray(value)) return { ...value };
  } catch {
    // A page must stay JSON, so other text goes in as the data of an event, like any value that is no object.
  }
  return { event_data: text };
}

/** What one organization holds. */
export class Account {
  readonly faults = new Faults<OpusdnsFault>();
  readonly portfolio = new Map<string, HeldDomain>();
  readonly deleted = new Map<string, DeletedDomain>();
  readonly mirrors = new Map<string, HeldDomain>();
  /** Names by domain id. */
  readonly domainIds = new Map<string, string>();
  readonly wallet = new Wallet();
  readonly tokens = new Set<string>();
  readonly events: StoredEvent[] = [];

  idOf(domain: string): string {
    const id = typeId("domain", domain);
    this.domainIds.set(id, domain);
    return id;
  }

  add(payload: unknown): void {
    const body: Record<string, unknown> = { event_id: typeId("event"), ...asEvent(payload) };
    const written = String(body.created_on);
    const createdAt = Date.parse(/T[\d:.]+$/.test(written) ? `${written}Z` : written) || Date.now();
    this.events.push({ id: String(body.event_id), createdAt, body });
  }

  /** Oldest first. */
  list(acknowledged: boolean): StoredEvent[] {
    return this.events
      .filter(({ body }) => Boolean(body.acknowledged_on) === acknowledged)
      .sort((a, b) => a.createdAt - b.createdAt);
  }

  /** Whether the id is known. A second time keeps the first timestamp. */
  acknowledge(id: string): boolean {
    const matches = this.events.filter((event) => event.id === id);
    for (const { body } of matches) body.acknowledged_on ??= new Date().toISOString();
    return matches.length > 0;
  }
}
