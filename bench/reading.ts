import type { Query } from "@/lib/api/client";
import { seededRandom } from "@/lib/server/sandbox/random";
import { dayFromNow } from "@/lib/server/sandbox/story";
import { measureBackgroundWork } from "./background";
import { measureBrowsing } from "./browsing";
import { milliseconds, percentile, progress, formatCount, type Row } from "./figures";
import { watchMemory } from "./memory";
import { EVENTS_PER_DOMAIN, openPortfolio } from "./portfolio";
import type { Harness } from "./harness";
import { domainName } from "./webhooks";

const SAMPLES = 60;
const WARM_UP = 10;

type Reads = Record<string, Record<string, () => Promise<unknown>>>;

/** By group, the requests that the pages make. */
export async function pageRequests({ call }: Harness, size: number): Promise<Reads> {
  const connectionIds = (await call("GET /api/v1/connections")).data.map(({ id }) => id);
  const problemIds = (await call("GET /api/v1/problems")).data.map(({ id }) => id);
  const problems = (query: Query<"GET /api/v1/problems">): Promise<unknown> =>
    call("GET /api/v1/problems", { query: { group: "domain", ...query } });
  const random = seededRandom(size);
  const anyName = (): string => domainName(random.between(0, size - 1));
  const events = (query: Query<"GET /api/v1/events">): Promise<unknown> => call("GET /api/v1/events", { query });
  const domains = (query: Query<"GET /api/v1/domains">): Promise<unknown> =>
    call("GET /api/v1/domains", { query: { inPortfolio: true, ...query } });
  return {
    Inbox: {
      list: () => events({ inbox: true, acknowledged: false }),
      count: () => call("GET /api/v1/events/counts", { query: { inbox: true, acknowledged: false } }),
      acknowledged: () => events({ inbox: true, acknowledged: true }),
    },
    "Event filters": {
      connection: () => events({ connectionId: random.pick(connectionIds) }),
      provider: () => events({ provider: random.pick(["coldmail", "dnsimple", "opensrs"]) }),
      category: () => events({ category: random.pick(["transfer_out", "registration", "dispute"]) }),
      type: () => events({ type: random.pick(["registrationCompleted", "domain.renewal.failed"]) }),
      severity: () => events({ severity: random.pick(["critical", "warning", "warning,critical"]) }),
      outcome: () => events({ outcome: random.pick(["failed", "pending", "cancelled"]) }),
      source: () => events({ source: random.pick(["webhook", "email"]) }),
      unacknowledged: () => events({ acknowledged: false, category: "registration" }),
      domain: () => events({ domain: anyName() }),
      dates: () => events({ from: dayFromNow(-200), to: dayFromNow(-random.between(100, 190)) }),
      several: () =>
        events({ provider: "openprovider", severity: "critical", acknowledged: false, from: dayFromNow(-30) }),
    },
    Search: {
      name: () => events({ q: anyName() }),
      "part of a name": () => events({ q: anyName().slice(2, -".example".length) }),
      // Most events have "completed", but not the newest tenth, which a search has to read past.
      "common word": () => events({ q: random.pick(["completed", "registered", "amber", "example"]) }),
      "rare words": () => events({ q: "renewal failed" }),
      // No event has "updated", yet most have each of its trigrams, in "update" and "completed".
      "no match": () => events({ q: random.pick(["nowhere", "updated"]) }),
    },
    Timeline: {
      domain: () => call("GET /api/v1/domains/{name}", { params: { name: anyName() } }),
      timeline: () => call("GET /api/v1/domains/{name}/timeline", { params: { name: anyName() } }),
    },
    "Domain list": {
      "by name": () => domains({}),
      "by name, as the page sorts": () => domains({ sort: "unicodeName" }),
      "by deadline": () => domains({ sort: "deadline" }),
      "by last event": () => domains({ sort: "lastEventAt", order: "desc" }),
      search: () => domains({ q: anyName().slice(2, -".example".length) }),
      status: () => domains({ status: random.pick(["transferring_out", "expired"] as const) }),
      tag: () => domains({ tag: "key account" }),
      customer: () => domains({ customer: "Customer 0" }),
      problem: () => domains({ problem: "any" }),
      standing: () => domains({ standing: random.pick(["vouched", "unvouched", "at_risk"] as const) }),
      count: () => call("GET /api/v1/domains/count", { query: { inPortfolio: true } }),
    },
    Problems: {
      list: () => problems({}),
      search: () => problems({ q: random.pick(["transfer", "amber", "nowhere"]) }),
      tag: () => problems({ tag: "key account" }),
      count: () => call("GET /api/v1/problems/count"),
      unassigned: () => problems({ assigneeId: "none" }),
      "one problem": () => call("GET /api/v1/problems/{id}", { params: { id: random.pick(problemIds) } }),
    },
    Customers: {
      picker: () => call("GET /api/v1/domains/labels", { query: { q: "custom" } }),
      "search in domains": () => domains({ q: "customer 2500" }),
      "search in events": () => events({ q: "customer 2500" }),
      "filter of events": () => events({ customer: "Customer 0" }),
      "filter of problems": () => problems({ customer: "Customer 0" }),
      "tag of events": () => events({ tag: "key account" }),
    },
    Overview: {
      figures: () => call("GET /api/v1/overview"),
      connections: () => call("GET /api/v1/connections"),
    },
  };
}

/** The p95 of each request, by group. */
export async function time(reads: Reads): Promise<Map<string, [name: string, p95: number][]>> {
  const groups = new Map<string, [string, number][]>();
  for (const [group, requests] of Object.entries(reads)) {
    const results: [string, number][] = [];
    for (const [name, request] of Object.entries(requests)) {
      const times: number[] = [];
      for (let sample = 0; sample < WARM_UP + SAMPLES; sample++) {
        const started = performance.now();
        await request();
        times.push(performance.now() - started);
      }
      results.push([name, percentile(times.slice(WARM_UP), 95)]);
    }
    groups.set(group, results);
    progress(`${group}: ${results.map(([name, p95]) => `${name} ${milliseconds(p95)}`).join(", ")}`);
  }
  return groups;
}

async function measureDisk({ database }: Harness, events: number): Promise<Row> {
  const { rows } = await database.query<{ name: string; table: number; indexes: number }>(
    `SELECT relname AS name, pg_table_size(relid)::float AS table, pg_indexes_size(relid)::float AS indexes
     FROM pg_stat_user_tables ORDER BY pg_total_relation_size(relid) DESC`,
  );
  for (const { name, table, indexes } of rows.slice(0, 6))
    progress(`${name}: ${formatCount(table / 1e6)} MB, and ${formatCount(indexes / 1e6)} MB of indexes`);
  const bytes = rows.reduce((sum, { table, indexes }) => sum + table + indexes, 0);
  return {
    measure: `Disk for ${formatCount(events)} events`,
    result: `${(bytes / 1e9).toFixed(2)} GB`,
    target: "2.5 GB a million",
    met: bytes / events <= 2500,
  };
}

export async function measureReading(harness: Harness, events: number): Promise<Row[]> {
  const memory = watchMemory(harness, "while filling and reading", 330);
  const portfolio = await openPortfolio(harness);
  const sizes = [events / EVENTS_PER_DOMAIN / 10, events / EVENTS_PER_DOMAIN];
  const timings = [];
  for (const size of sizes) {
    await portfolio.growTo(size);
    timings.push(await time(await pageRequests(harness, size)));
  }
  const [small, large = []] = timings;
  const rows = [...large].map(([group, results]): Row => {
    const slowest = (timed: readonly [string, number][] = []): number => Math.max(...timed.map(([, p95]) => p95));
    const [p95, before] = [slowest(results), slowest(small?.get(group))];
    return {
      measure: `${group} at ${formatCount(events)} events, slowest p95`,
      result: `${milliseconds(p95)} (${(p95 / before).toFixed(1)}× a tenth's)`,
      target: "75 ms",
      met: p95 < 75,
    };
  });
  rows.push(await measureDisk(harness, events), ...(await measureBrowsing(harness)), memory());
  return [...rows, ...(await measureBackgroundWork(harness, events / EVENTS_PER_DOMAIN))];
}
