import { readdirSync, readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { SECURITY_HEADERS } from "@/bin/security-headers.js";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { expect, test } from "../support/browsing";

/** Holds back the replies to matching requests until the function that it gives is called. */
async function holdReplies(page: Page, url: RegExp) {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(url, async (route) => {
    const response = await route.fetch();
    await released;
    await route.fulfill({ response });
  });
  return release;
}

test("a link clicked straight after typing a search is followed", async ({ page, herald, api, closing }) => {
  const standIn = await closing(startStandIn.dnsimple());
  standIn.setWebhookUrl((await api.post("/connections", { provider: "dnsimple", name: "DNSimple" })).webhookUrl);
  await standIn.tell("registered", { domain: "shop.example" });
  await page.clock.install();
  const release = await holdReplies(page, /\/domains\/shop\.example\?_rsc/);
  await page.goto(`${herald.url}/domains`);
  const link = page.getByRole("link", { name: "shop.example" });
  await expect(link).toBeVisible();

  await page.clock.pauseAt(Date.now() + 600_000);
  await page.getByRole("searchbox", { name: "Search domains" }).fill("shop");
  await link.click();
  await page.clock.runFor(1000);
  await page.clock.resume();
  release();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("shop.example");
  await page.unrouteAll({ behavior: "ignoreErrors" });
});

test("signing out leads to the plain sign-in page, though the page notices the ended session first", async ({
  page,
  herald,
}) => {
  const live = page.waitForResponse(/\/api\/v1\/live/);
  await page.goto(`${herald.url}/settings/account`);
  await live;
  const release = await holdReplies(page, /\/api\/auth\/signout/);
  const loads: string[] = [];
  page.on("request", (request) => request.isNavigationRequest() && loads.push(request.url()));
  const noticed = page.waitForResponse((reply) => reply.url().endsWith("/me") && reply.status() === 401);
  await page.getByRole("button", { name: /^Account: / }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await noticed;
  // The page tries its live stream again after a pause, so by then it has acted on the refusal.
  await page.waitForRequest(/\/api\/v1\/live|\/sign-in/);
  release();
  await expect(page.getByRole("heading", { name: "Sign in to Herald" })).toBeVisible();
  expect(loads).toEqual([`${herald.url}/sign-in`]);
});

test("scripts, with Brotli and without, and public files need no sign-in and have the security headers", async ({
  page,
  herald,
}) => {
  const script = new URL((await page.locator("script[src*=chunks]").first().getAttribute("src"))!, herald.url);
  const get = (url: URL, encoding: string) => fetch(url, { headers: { "accept-encoding": encoding } });
  const [brotli, gzip] = [await get(script, "gzip, br"), await get(script, "gzip, br;q=0")];
  expect([brotli, gzip].map(({ headers }) => headers.get("content-encoding"))).toEqual(["br", "gzip"]);
  for (const { headers } of [brotli, gzip]) expect(Object.fromEntries(headers)).toMatchObject(SECURITY_HEADERS);
  expect(await brotli.text()).toBe(await gzip.text());
  expect((await get(new URL("gone.js", script), "br")).status).toBe(404);

  for (const file of readdirSync("public")) {
    const reply = await fetch(`${herald.url}/${file}`, { redirect: "manual" });
    expect(Buffer.from(await reply.arrayBuffer()), file).toEqual(readFileSync(`public/${file}`));
    expect(Object.fromEntries(reply.headers)).toMatchObject(SECURITY_HEADERS);
  }
});
