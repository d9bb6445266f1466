import { readdirSync, readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { SECURITY_HEADERS } from "@/bin/security-headers.js";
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

async function importDomains(api, ...names: string[]) {
  await api.post("/imports", names.join("\n"));
  await expect.poll(async () => (await api.get(`/domains?name=${names[0]}`)).data).toHaveLength(1);
}

test("the domain list keeps clicks and filters", async ({ page, herald, api }) => {
  await importDomains(api, "shop.example", "other.example");
  const title = page.getByRole("heading", { level: 1 });
  const search = page.getByRole("searchbox", { name: "Search domains" });
  const row = page.getByRole("row").filter({ hasText: "shop.example" });
  await page.clock.install();

  for (const [name, target] of [
    ["link", row.getByRole("link")],
    ["row", row.getByText("Unknown")],
  ] as const) {
    await test.step(`a ${name} clicked straight after typing a search is followed`, async () => {
      const release = await holdReplies(page, /\/domains\/shop\.example\?_rsc/);
      await page.goto(`${herald.url}/domains`);
      await expect(row).toBeVisible();
      await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 10_000);
      await search.fill("shop");
      await target.click();
      await page.clock.runFor(1000);
      await page.clock.resume();
      await expect(page).toHaveURL(/q=shop/);
      release();
      await expect(title).toContainText("shop.example");
      await page.unrouteAll({ behavior: "ignoreErrors" });
    });
  }

  await test.step("the link back from a domain keeps the filter", async () => {
    await page.getByRole("main").getByRole("link", { name: "Domains" }).click();
    await expect(search).toHaveValue("shop");
  });

  await test.step("an invalid filter is named, and can be removed alone", async () => {
    await page.goto(`${herald.url}/domains?q=shop&status=lost`);
    await expect(page.getByRole("main").getByRole("alert")).toContainText("“lost” is not valid here. Must be one of");
    await page.getByRole("button", { name: "Remove this filter" }).click();
    await expect(row).toBeVisible();
    await expect(page).toHaveURL(`${herald.url}/domains?q=shop`);
  });

  await test.step("a phone shows only the filters in use, until asked", async () => {
    await page.setViewportSize({ width: 375, height: 812 });
    await page.goto(`${herald.url}/domains?status=unknown`);
    await expect(page.getByRole("combobox")).toHaveCount(1);
    await page.getByRole("button", { name: "Filters" }).click();
    await expect(page.getByRole("combobox", { name: "Auto-renew" })).toBeVisible();
  });
});

test("seven visible tabs all load and stay live, also after the newest is closed", async ({ context, herald, api }) => {
  const tabs: Page[] = [];
  while (tabs.length < 7) {
    const tab = await context.newPage();
    await tab.goto(`${herald.url}/domains`);
    await expect(tab.getByText("No domains yet")).toBeVisible();
    tabs.push(tab);
  }
  for (const name of ["first.example", "second.example"]) {
    await importDomains(api, name);
    for (const tab of tabs) await expect(tab.getByRole("link", { name })).toBeVisible();
    await tabs.pop()!.close();
  }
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
