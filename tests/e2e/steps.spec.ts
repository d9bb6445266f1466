import type { Page } from "@playwright/test";
import { expect, test } from "../support/browsing";
import { DISPLAYS, emulateDisplay, findPageFaults, open } from "../support/page-checks";

/** Makes every step two rows long, and holds each but the first until the test lets it through or cuts it off. */
async function holdSteps(page: Page) {
  const held: ((passes: boolean) => void)[] = [];
  await page.route(/\/api\/v1\/(events\/(un)?ack|domains\/(labels|remove))$/, async (route) => {
    const body = route.request().postDataJSON();
    if (!body?.limit) return route.continue();
    const passes = !body.cursor || (await new Promise<boolean>((resolve) => held.push(resolve)));
    return passes ? route.continue({ postData: { ...body, limit: 2 } }) : route.abort();
  });
  const untilHeld = () => expect.poll(() => held.length).toBe(1);
  async function release(passes: boolean) {
    await untilHeld();
    held.shift()!(passes);
  }
  return { untilHeld, pass: () => release(true), cut: () => release(false) };
}

test("a change by filter shows progress, and can be stopped, retried and undone", async ({ page, herald, api }) => {
  test.slow();
  const names = [..."abcde"].map((letter) => `${letter}.example`);
  await api.post("/domains", { names });
  const steps = await holdSteps(page);
  const toast = (text: string) => page.locator("[data-sonner-toast]").filter({ hasText: text });
  const press = (text: string, name: string) => toast(text).getByRole("button", { name }).click();
  const dialog = page.getByRole("dialog");
  const waiting = () => api.list("/events?acknowledged=false");
  const current = () => api.list("/domains?inPortfolio=true");
  await open(page, `${herald.url}/inbox?view=all`);

  await test.step("acknowledging stops where it is told to, and Undo takes back every step", async () => {
    await page.getByRole("button", { name: "Acknowledge all" }).click();
    await page
      .getByRole("dialog", { name: "Acknowledge 5 events" })
      .getByRole("button", { name: "Acknowledge" })
      .click();
    await expect(toast("2 of 5").getByRole("progressbar", { name: "Acknowledging events" })).toBeVisible();
    for (const display of Object.values(DISPLAYS).toReversed()) {
      await emulateDisplay(page, display);
      expect(await findPageFaults(page)).toEqual([]);
    }
    await steps.untilHeld();
    await toast("2 of 5").getByRole("button", { name: "Stop" }).press("Enter");
    await steps.pass();
    await expect(toast("Acknowledged 4 events")).toContainText("Stopped before the rest.");
    expect(await waiting()).toHaveLength(1);
    await expect(toast("Acknowledged 4 events").getByRole("button", { name: "Undo" })).toBeFocused();
    await page.route("**/events/unack", (route) => route.abort(), { times: 1 });
    await page.keyboard.press("Enter");
    await expect(toast("Could not undo")).toBeVisible();
    await expect(toast("Acknowledged 4 events")).toHaveCount(1);
    await press("Acknowledged 4 events", "Undo");
    await steps.pass();
    await press("Marked 4 events as unacknowledged", "Close");
    expect(await waiting()).toHaveLength(5);
  });

  await test.step("a note is kept when a colleague empties the filter first", async () => {
    await page.getByRole("button", { name: "Acknowledge all" }).click();
    await expect(dialog).toContainText("Acknowledge 5 events");
    await dialog.getByLabel("Note").fill("Told the customer");
    await api.post("/events/ack", { filter: {} });
    await dialog.getByRole("button", { name: "Acknowledge" }).click();
    await expect(toast("Your note was added to 5 events")).toBeVisible();
    expect(await api.list("/events")).toMatchObject(Array(5).fill({ notes: [{ text: "Told the customer" }] }));
  });

  await test.step("labelling says how far it got when a request fails, and goes on from there", async () => {
    await open(page, `${herald.url}/domains`);
    await page.getByRole("checkbox", { name: /^Select all/ }).click();
    await page.getByRole("button", { name: "Tags and customer" }).click();
    await dialog.getByLabel("Add tags").fill("vip");
    await dialog.getByRole("button", { name: "Apply" }).click();
    await steps.cut();
    await expect(toast("2 of 5").getByRole("alert")).toContainText("Herald could not be reached");
    expect(await api.list("/domains?tag=vip")).toHaveLength(2);
    await press("2 of 5", "Retry");
    await steps.pass();
    await steps.pass();
    await press("Updated 5 domains", "Close");
    expect(await api.list("/domains?tag=vip")).toHaveLength(5);
  });

  await test.step("removing goes on behind another page, and is undone from there", async () => {
    await page.getByRole("checkbox", { name: /^Select all/ }).click();
    await page.getByRole("button", { name: "Remove", exact: true }).click();
    await expect(toast("Removing domains")).toContainText("2 of 5");
    await page.getByRole("link", { name: /^Inbox/ }).click();
    await expect(page).toHaveURL(/inbox/);
    await steps.pass();
    await steps.pass();
    await expect(toast("Removed 5 domains")).toBeVisible();
    expect(await current()).toEqual([]);
    await press("Removed 5 domains", "Undo");
    await expect(toast("Put 5 domains back")).toBeVisible();
    expect(await current()).toHaveLength(5);
  });
});
