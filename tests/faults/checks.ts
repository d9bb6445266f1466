import { DIGESTED, MAILED } from "./destinations";
import { RESUME_MS, resumptionMs, type Scene, type Struck } from "./faults";
import { POLL_SECONDS } from "./traffic";
import { within } from "./waiting";

/** Long enough for a lease to lapse, and then for a grouped mail's longest pause. */
const SETTLE_MS = 120_000;
/** Longer than the workers' own beat, so that each finds the poll due while another is making it. */
const SLOW_REPLY_MS = 1500;

export interface Check {
  claim: string;
  figures: string;
  /** Empty if the claim holds. */
  failures: string[];
}

const seconds = (ms: number) => `${(ms / 1000).toFixed(1)} s`;
const unless = (holds: unknown, failure: string) => (holds ? [] : [failure]);

function undelivered({ traffic, destinations }: Scene) {
  const mailed = destinations.mailed();
  return traffic.made.flatMap(({ domain }) => [
    ...unless(destinations.reported.has(domain), `no webhook for ${domain}`),
    ...unless(!domain.endsWith(MAILED) || mailed.has(domain), `no mail for ${domain}`),
  ]);
}

/** Waits for the work that is left. What is still missing afterwards is for the checks to name. */
export async function settle(scene: Scene) {
  await within(SETTLE_MS, () => scene.traffic.outstanding() === 0 && undelivered(scene).length === 0, 500);
}

export async function storedOnce({ installation, traffic }: Scene): Promise<Check> {
  const rows = await installation.query<{ domain: string; copies: number }>(
    `SELECT domains[1] AS domain, count(*)::int AS copies FROM "Event" WHERE source IN ('webhook', 'poll') GROUP BY 1`,
  );
  const copies = new Map(rows.map((row) => [row.domain, row.copies]));
  const [server] = await installation.query<{ fsync: string }>("SHOW fsync");
  const { made, webhooks } = traffic;
  return {
    claim: "Every event is stored exactly once",
    figures:
      `${made.length} events, ${webhooks.accepted} of them webhooks; ` +
      `${webhooks.resent} tries got no 200, and ${webhooks.repeated} webhooks were repeated after one`,
    failures: [
      ...unless(server?.fsync === "on", "fsync is off"),
      ...unless(traffic.outstanding() === 0, `${traffic.outstanding()} events never got a 200 or a provider ACK`),
      ...made.flatMap(({ domain }) => unless(copies.get(domain) === 1, `${domain}: ${copies.get(domain) ?? 0} copies`)),
      ...unless(copies.size <= made.length, "events were stored that nobody sent"),
    ],
  };
}

export function deliveredAtLeastOnce(scene: Scene): Check {
  const { reported, mailed } = scene.destinations;
  const repeated = [...reported].filter(([, arrivals]) => arrivals.length > 1);
  const slowest = scene.traffic.made.reduce(
    (most, { domain, madeAt }) => Math.max(most, (reported.get(domain)?.[0]?.at ?? 0) - madeAt),
    0,
  );
  return {
    claim: "Every delivery arrived, and a repeat kept its id",
    figures: `${reported.size} webhooks, ${repeated.length} more than once, the slowest in ${seconds(slowest)}; ${mailed().size} events by mail`,
    failures: [
      ...undelivered(scene),
      ...repeated.flatMap(([domain, arrivals]) =>
        unless(new Set(arrivals.map(({ webhookId }) => webhookId)).size === 1, `${domain} came under several ids`),
      ),
    ],
  };
}

export function resumedInTime(scene: Scene, struck: Struck[]): Check {
  const times = struck.map((fault) => resumptionMs(scene, fault));
  const sorted = times.toSorted((a, b) => a - b);
  return {
    claim: "Work resumed within a minute of each fault",
    figures: `median ${seconds(sorted[sorted.length >> 1]!)}, longest ${seconds(sorted.at(-1)!)}`,
    failures: times.flatMap((ms, index) =>
      unless(ms <= RESUME_MS, `fault ${index + 1}: ${ms < Infinity ? seconds(ms) : "never"}`),
    ),
  };
}

export function nothingCrashed({ installation }: Scene): Check {
  return { claim: "No process ended by itself", figures: "", failures: installation.crashes };
}

export function browsersKeptUp({ browsers: { result } }: Scene): Check {
  return {
    claim: "Live updates reached every browser",
    figures: `${result.shown} rows shown without a reload`,
    failures: result.failures,
  };
}

/** With the queues empty and the replies slow, a second poller would show as calls that overlap or come too soon. */
export async function polledOnce({ traffic }: Scene): Promise<Check> {
  const since = performance.now();
  const results = await Promise.all(
    traffic.polled.map(async ({ provider, relay }) => {
      const calls = () => relay.calls.filter(({ start }) => start > since);
      relay.delayMs = SLOW_REPLY_MS;
      const polling = await within(RESUME_MS, () => calls().length >= 4);
      relay.delayMs = 0;
      const gaps = calls().flatMap(({ start }, index, all) => (index > 0 ? start - all[index - 1]!.end : []));
      // OpusDNS is also asked, in the same poll, what other programs have acknowledged.
      const least = provider === "opusdns" ? 0 : POLL_SECONDS * 900;
      return [
        ...unless(polling, `${provider} is no longer polled`),
        ...unless(
          Math.min(...gaps) >= least,
          `${provider} was called ${Math.round(Math.min(...gaps))} ms after a reply`,
        ),
      ];
    }),
  );
  return { claim: "Each poll was made once", figures: "", failures: results.flat() };
}

export async function remindedOnce({ installation, destinations }: Scene): Promise<Check> {
  const due = await installation.query<{ name: string }>(
    `SELECT name FROM "Domain" WHERE deadline::date < current_date + 14`,
  );
  const reminders = () => destinations.arrivals.filter(({ type }) => type === "herald.expiry_reminder");
  const idsFor = (name: string) => new Set(reminders().flatMap((one) => (one.domain === name ? one.webhookId : [])));
  await within(SETTLE_MS, () => due.every(({ name }) => idsFor(name).size > 0), 500);
  return {
    claim: "Each reminder was raised once",
    figures: `${due.length} domains`,
    failures: [
      ...unless(due.length > 0, "no domain was due"),
      ...due.flatMap(({ name }) => unless(idsFor(name).size === 1, `${name}: ${idsFor(name).size} reminders`)),
    ],
  };
}

export async function digestedOnce({ installation, traffic, destinations }: Scene): Promise<Check> {
  const waiting = `"Delivery" WHERE status = 'pending' AND "destinationId" IN (SELECT id FROM "Destination" WHERE schedule = 'daily')`;
  const early = destinations.digests().length;
  // Stands in for the hour of the digest coming round. The signal has every worker look at the same moment.
  await installation.query(
    `UPDATE "Delivery" SET "dueAt" = now() WHERE id IN (SELECT id FROM ${waiting}); NOTIFY herald, 'deliveries'`,
  );
  await within(RESUME_MS, async () => (await installation.query(`SELECT FROM ${waiting}`)).length === 0, 500);
  const digests = destinations.digests();
  const owed = traffic.made.filter(({ domain }) => domain.endsWith(DIGESTED));
  return {
    claim: "The digest was sent once",
    figures: `${owed.length} events`,
    failures: [
      ...unless(early === 0, "a digest came before its hour"),
      ...unless(digests.length === 1, `${digests.length} digests came`),
      ...owed.flatMap(({ domain }) => unless(digests[0]?.text?.includes(domain), `the digest lacks ${domain}`)),
    ],
  };
}
