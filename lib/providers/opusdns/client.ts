import { toDomainName } from "@/lib/infra/text/domain-names";
import type { HttpReply } from "@/lib/infra/net/http";
import { toCalendarDate, toInstant } from "@/lib/shared/text/dates";
import { formatDay } from "@/lib/shared/text/format-day";
import { oneLine, plural } from "@/lib/shared/text/strings";
import { ProviderError } from "../errors";
import { jsonOf } from "../shared/call";
import { listOf, objectOf, textOf, type JsonObject } from "../shared/payload";
import type { CheckResult, DomainPage, ListedDomain, ProviderClient, QueuePage } from "../types";
import { OpusdnsApi, type Permission } from "./api";
import { billingOf } from "./billing";
import type { OpusdnsConfig } from "./config";
import { readListRow } from "./list-row";

const PAGE_SIZE = 250;
/** A page far longer than was asked for is an invalid reply. */
const LONGEST_PAGE = 20 * PAGE_SIZE;

interface Page {
  results: unknown[];
  total: number;
  last: boolean;
}

async function readPage(api: OpusdnsApi, path: string, permission: Permission): Promise<Page> {
  const reply = await api.call("GET", path);
  const { results, pagination } = api.bodyOf(reply, permission);
  const { total_items: total, has_next_page: more } = objectOf(pagination);
  if (!Array.isArray(results) || results.length > LONGEST_PAGE || typeof total !== "number")
    throw api.failureOf(reply, permission);
  return { results: listOf(results), total, last: more !== true || results.length === 0 };
}

async function* readPages(api: OpusdnsApi, path: string, permission: Permission): AsyncGenerator<Page> {
  for (let number = 1, read = 0; ; number++) {
    const page = await readPage(api, `${path}&page_size=${PAGE_SIZE}&page=${number}`, permission);
    yield page;
    read += page.results.length;
    // The count also ends a list that claims a next page for ever.
    if (page.last || read >= page.total + PAGE_SIZE) return;
  }
}

async function* readEvents(api: OpusdnsApi, acknowledged: boolean): AsyncGenerator<QueuePage> {
  const path = `/v1/events?acknowledged=${acknowledged}&sort_by=created_on&sort_order=${acknowledged ? "desc" : "asc"}`;
  for await (const { results, total } of readPages(api, path, "events:read")) {
    const items = results.map((event) => ({
      id: textOf(objectOf(event).event_id) ?? null,
      body: Buffer.from(JSON.stringify(event)),
      occurredAt: toInstant(objectOf(event).created_on),
    }));
    yield { items, total };
  }
}

/** 422 is an id of the wrong form. A gateway's own 404 page throws, as it says nothing about the id. */
function isUnknownId(reply: HttpReply): boolean {
  return [404, 422].includes(reply.status) && (reply.body.length === 0 || jsonOf("opusdns", reply) !== null);
}

async function acknowledge(api: OpusdnsApi, id: string): Promise<"done" | "unknown"> {
  const reply = await api.call("PATCH", `/v1/events/${encodeURIComponent(id)}`);
  if (reply.status === 204) return "done";
  if (isUnknownId(reply)) return "unknown";
  throw api.failureOf(reply, "events:manage");
}

async function lookUpDomain(api: OpusdnsApi, ref: string): Promise<string | null> {
  const reply = await api.call("GET", `/v1/domains/${encodeURIComponent(ref.toWellFormed())}`);
  if (isUnknownId(reply)) return null;
  const { name } = api.bodyOf(reply, "domains:read");
  if (!textOf(name)) throw api.failureOf(reply, "domains:read");
  return toDomainName(name) ?? null;
}

async function readDomain(api: OpusdnsApi, name: string): Promise<ListedDomain | null> {
  const reply = await api.call("GET", `/v1/domains/${encodeURIComponent(name)}?include=tags`);
  if (isUnknownId(reply)) return null;
  const domain = readListRow(api.bodyOf(reply, "domains:read"), { now: new Date() });
  if (domain?.name !== name) throw api.failureOf(reply, "domains:read");
  return domain;
}

async function* listDomains(api: OpusdnsApi): AsyncGenerator<DomainPage> {
  const seen = new Set<string>();
  let expected = 0;
  const path = "/v1/domains?sort_by=created_on&sort_order=asc&include=tags";
  for await (const { results, total } of readPages(api, path, "domains:read")) {
    // A domain that leaves meanwhile shifts another off its page, so the highest total counts.
    expected = Math.max(expected, total);
    const domains = results.map(objectOf).flatMap((domain) => {
      const written = textOf(domain.name);
      if (written) seen.add(textOf(domain.domain_id) ?? written);
      return readListRow(domain, { now: new Date() }) ?? [];
    });
    yield { domains, total };
  }
  if (seen.size < expected)
    throw new ProviderError(
      "unavailable",
      `OpusDNS listed only ${seen.size} of ${plural(expected, "domain")}. The list may have changed meanwhile; try again.`,
    );
}

function credentialNotes({ status, role, expires_at: expiresAt }: JsonObject): string[] {
  if (status === "expired" || status === "revoked")
    throw new ProviderError("credentials", `The OpusDNS credential is ${status}. Create a new one and enter it here.`);
  const expiresOn = toCalendarDate(expiresAt);
  return [
    ...(role === "viewer" ? ["The viewer role cannot acknowledge events: use a role with events:manage."] : []),
    ...(expiresOn ? [`The credential expires on ${formatDay(expiresOn)}.`] : []),
  ];
}

async function check(api: OpusdnsApi): Promise<CheckResult<OpusdnsConfig>> {
  // Introspection names the role but not its permissions, so reading is the proof and the rest is advice.
  const { total } = await readPage(api, "/v1/events?acknowledged=false&page_size=1", "events:read");
  const introspection = await api.call("GET", "/v1/auth/client_credentials/introspect");
  const credential = introspection.status === 200 ? api.bodyOf(introspection) : {};
  const domains = await api.call("GET", "/v1/domains?page_size=1");
  const name = textOf(credential.api_key_name);
  const sentences = [
    `Connected${name ? ` as ${oneLine(name, 100)}` : ""}, with ${plural(total, "event")} waiting.`,
    ...(domains.status === 403 ? ["Without domains:read, Herald cannot sync domains or turn ids into names."] : []),
    ...credentialNotes(credential),
  ];
  return { message: sentences.join(" ") };
}

export function connect(config: OpusdnsConfig): ProviderClient<OpusdnsConfig> | null {
  if (!config.apiKey && !(config.clientId && config.clientSecret)) return null;
  const api = new OpusdnsApi(config);
  return {
    check: () => check(api),
    queue: {
      waiting: () => readEvents(api, false),
      acknowledged: () => readEvents(api, true),
      ack: (id) => acknowledge(api, id),
    },
    billing: billingOf(api),
    lookUpDomain: (ref) => lookUpDomain(api, ref),
    listDomains: () => listDomains(api),
    readDomain: (name) => readDomain(api, name),
  };
}
