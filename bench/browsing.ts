import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { chromium, type Page } from "@playwright/test";
import { until } from "@/lib/server/demo/client";
import { findBrowser } from "@/tests/support/browser";
import { addReceiver } from "./delivering";
import { milliseconds, percentile, formatCount, type Row } from "./figures";
import { each, sendLoad } from "./load";
import { OWNER, type Harness } from "./harness";

const SAMPLES = 100;
const GAP_MS = 200;

// As text, since these run in the page.
const SCRIPTS = `performance.getEntriesByType("resource")
  .filter(({ name }) => name.endsWith(".js")).map(({ name, encodedBodySize }) => [name, encodedBodySize])`;
const WATCH_ROWS = `window.seen = {};
  new MutationObserver((changes) => {
    for (const { addedNodes } of changes) for (const node of addedNodes)
      for (const name of node.textContent.match(/live-\\d+\\.example/g) ?? []) seen[name] ??= Date.now();
  }).observe(document.body, { childList: true, subtree: true })`;

/** All the script that an empty cache fetches until the rows show. Next's fetching of other pages ahead is left out. */
async function firstLoad(page: Page, url: string): Promise<Row> {
  await page.route(/[?&]_rsc=/, (route) => route.abort());
  await page.goto(`${url}/inbox`);
  await page.locator("[id^=row-]").first().waitFor();
  let [size, gzipped] = [0, 0];
  for (const [address, bytes] of await page.evaluate<[string, number][]>(SCRIPTS)) {
    size += bytes / 1000;
    gzipped += gzipSync(await (await fetch(address)).arrayBuffer()).length / 1000;
  }
  await page.unrouteAll();
  return {
    measure: "JavaScript for the inbox's first load",
    result: `${formatCount(size)} kB as sent, ${formatCount(gzipped)} kB with gzip`,
    target: "200 kB with gzip",
    met: gzipped < 200,
  };
}

async function latencies(harness: Harness, page: Page): Promise<Row[]> {
  const { compose } = await harness.connect("openprovider");
  const answered = new Map<string, number>();
  const delivered: Record<string, number> = {};
  const removeReceiver = await addReceiver(harness, ({ domains }) => (delivered[domains.join()] ??= Date.now()));
  await page.evaluate(WATCH_ROWS);
  for (let sample = 0; sample < SAMPLES; sample++) {
    const domain = `live-${sample}.example`;
    // A critical event, because the inbox lists a warning below every critical one, and thus not on its first page.
    await sendLoad(harness.herald.port, each([compose("outgoingTransferPending", { domain })]), 1);
    answered.set(domain, Date.now());
    await sleep(GAP_MS + (sample % 10) * 20);
  }
  const shown = (): Promise<Record<string, number>> => page.evaluate("seen");
  await until("every row and delivery", async () => {
    const rows = await shown();
    return [...answered.keys()].every((domain) => rows[domain] && delivered[domain]);
  });
  await removeReceiver();
  const row = (place: string, arrivals: Record<string, number>): Row => {
    const p95 = percentile(
      [...answered].map(([domain, at]) => (arrivals[domain] ?? NaN) - at),
      95,
    );
    return { measure: `From a 200 to ${place}, p95`, result: milliseconds(p95), target: "300 ms", met: p95 < 300 };
  };
  return [row("the row in a browser", await shown()), row("the outgoing webhook", delivered)];
}

export async function measureBrowsing(harness: Harness): Promise<Row[]> {
  const browser = await chromium.launch(await findBrowser());
  try {
    const signingIn = await browser.newPage();
    await signingIn.goto(`${harness.herald.url}/sign-in`);
    await signingIn.getByLabel("Email").fill(OWNER.email);
    await signingIn.getByLabel("Password", { exact: true }).fill(OWNER.password);
    await signingIn.getByRole("button", { name: "Sign in" }).click();
    await signingIn.waitForURL(`${harness.herald.url}/`);
    const page = await browser.newPage({ storageState: await signingIn.context().storageState() });
    await signingIn.close();
    const size = await firstLoad(page, harness.herald.url);
    return [...(await latencies(harness, page)), size];
  } finally {
    await browser.close();
  }
}
