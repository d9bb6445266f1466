import type { Page } from "@playwright/test";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { dayFromNow } from "@/lib/server/sandbox/story";
import { expect, test } from "../support/browsing";
import { findPageFaults } from "../support/page-checks";

const SCRIPTS = /\/_next\/static\/chunks\/.*\.js/;

/** Opens the inbox without touching it. Other pages are not fetched ahead, as they could bring the overlays' code. */
async function openInbox(page: Page, url: string): Promise<void> {
  await page.route(/[?&]_rsc=/, (route) => route.abort());
  await page.goto(`${url}/inbox`);
  await expect(page.getByText("No events yet")).toBeVisible();
}

/** Holds back every further script until the function that it gives is called. */
async function holdScripts(page: Page): Promise<() => Promise<void>> {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(SCRIPTS, async (route) => {
    await released;
    await route.continue();
  });
  return async () => {
    release();
    await expect(page.locator("section[aria-live]")).toBeAttached();
  };
}

test("menus, popovers and the drawer open on a press that comes before their code", async ({ page, herald }) => {
  const more = page.getByRole("button", { name: "More actions" });
  const menu = page.getByRole("menu");

  for (const key of ["Enter", "Space", "ArrowDown"]) {
    await test.step(`${key} opens a menu at its first item, and Escape goes back to the button`, async () => {
      await openInbox(page, herald.url);
      const release = await holdScripts(page);
      await more.press(key);
      await expect(more).toBeFocused();
      await expect(menu).toBeHidden();
      await release();
      await expect(menu.getByRole("menuitem").first()).toBeFocused();
      await page.keyboard.press("ArrowDown");
      await expect(menu.getByRole("menuitem").nth(1)).toBeFocused();
      await page.keyboard.press("Escape");
      await expect(menu).toBeHidden();
      await expect(more).toBeFocused();
    });
  }

  await test.step("a click opens a menu with no item chosen", async () => {
    await openInbox(page, herald.url);
    const release = await holdScripts(page);
    await more.click();
    await release();
    await expect(menu).toBeFocused();
    await more.click();
    await expect(menu).toBeHidden();
  });

  await test.step("a late menu leaves the focus with someone who has moved on", async () => {
    await openInbox(page, herald.url);
    const release = await holdScripts(page);
    await more.press("Enter");
    await page.keyboard.press("Tab");
    await release();
    await expect(page.getByRole("searchbox")).toBeFocused();
    await expect(menu).toBeHidden();
  });

  await test.step("a filter's popover opens, and gives the focus back", async () => {
    await openInbox(page, herald.url);
    const release = await holdScripts(page);
    const date = page.getByRole("button", { name: "Date" });
    await date.press("Enter");
    await release();
    await expect(page.getByRole("button", { name: "Today" })).toBeFocused();
    await page.keyboard.press("Escape");
    await expect(date).toBeFocused();
  });

  await test.step("a phone's drawer opens, and gives the focus back", async () => {
    await page.setViewportSize({ width: 375, height: 812 });
    await openInbox(page, herald.url);
    const release = await holdScripts(page);
    const opener = page.getByRole("button", { name: "Open navigation" });
    await opener.click();
    await release();
    await expect(page.getByRole("dialog", { name: "Navigation" })).toBeFocused();
    await page.keyboard.press("Escape");
    await expect(opener).toBeFocused();
  });
});

test("a page says when the overlays' code cannot be fetched, and keeps its toasts until it can", async ({
  page,
  herald,
  api,
  closing,
}) => {
  const notice = page.getByRole("alert").filter({ hasText: "Menus and messages could not be loaded" });
  const standIn = await closing(startStandIn.coldmail());
  const connection = { provider: "coldmail", name: "Cold Mail", config: standIn.config };
  standIn.setWebhookUrl((await api.post("/connections", connection)).webhookUrl);
  await standIn.tell("registered", { domain: "shop.example", expiresOn: dayFromNow(365) });
  await page.route(/[?&]_rsc=/, (route) => route.abort());
  await page.goto(`${herald.url}/inbox?view=all`);
  const row = page.getByRole("checkbox", { name: /^Select: / }).first();
  await expect(row).toBeVisible();
  await page.route(SCRIPTS, (route) => route.abort());

  await row.check();
  await page.keyboard.press("e");
  await expect(notice).toBeVisible();
  expect(await findPageFaults(page)).toEqual([]);

  await page.unroute(SCRIPTS);
  await notice.getByRole("button", { name: "Try again" }).click();
  await expect(page.getByRole("button", { name: "Undo" })).toBeVisible();
  await expect(notice).toBeHidden();
});
