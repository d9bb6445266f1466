import { expect, test } from "@playwright/test";
import { startReceiver } from "@/lib/server/sandbox/receiver";
import { type Registration, startRegistry } from "@/lib/server/sandbox/registry";
import { dayFromNow } from "@/lib/server/sandbox/story";
import { formatDay } from "@/lib/shared/text/format-day";
import { findPageFaults, open } from "../support/page-checks";
import { startHerald } from "../support/process";
import { setUp } from "../support/sign-in";

const NAMES = ["bakery", "books", "cycles", "florist", "pottery"].map((word) => `${word}.example`);

function registration(name: string, registrar = { name: "First Registrar", ianaId: "1" }): Registration {
  return { expiresOn: dayFromNow(100 + 30 * NAMES.indexOf(name)), statuses: ["client transfer prohibited"], registrar };
}

test("pasted names get their expiries from the registry, and a new registrar is reported", async ({ page }) => {
  const [registry, chat] = await Promise.all([startRegistry(), startReceiver()]);
  for (const name of NAMES) registry.domains.set(name, registration(name));
  const herald = await startHerald({ env: { RDAP_BOOTSTRAP_URL: registry.bootstrapUrl } });
  try {
    await setUp(page, herald);
    const data = { kind: "slack", name: "Chat", config: { url: chat.url } };
    await expect(await page.request.post(`${herald.url}/api/v1/destinations`, { data })).toBeOK();

    await test.step("five names are pasted, and checks are turned on", async () => {
      await open(page, `${herald.url}/domains`);
      await page.getByRole("button", { name: "Add domains" }).first().click();
      const dialog = page.getByRole("dialog");
      await dialog.getByLabel("Domains", { exact: true }).fill(NAMES.join("\n"));
      await expect(dialog).toContainText("send the name of each domain in your portfolio to its registry");
      expect(registry.requests).toEqual([]);
      await dialog.getByRole("button", { name: "Turn on registry checks" }).click();
      await expect(dialog).toContainText("Registry checks are on");
      await dialog.getByRole("button", { name: "Add 5 domains" }).click();
    });

    await test.step("their expiries arrive", async () => {
      for (const name of NAMES)
        await expect(page.getByRole("row", { name })).toContainText(formatDay(registration(name).expiresOn!));
      await open(page, `${herald.url}/settings/registry`);
      await expect(page.getByText("5 of 5")).toBeVisible();
    });

    await test.step("one changes registrar", async () => {
      await open(page, `${herald.url}/domains/books.example`);
      const record = page.getByRole("group", { name: "Registry record" });
      await expect(record).toContainText("First Registrar");
      await expect(record).toContainText("Locked by the registrar against transfer");
      registry.domains.set("books.example", registration("books.example", { name: "Second Registrar", ianaId: "2" }));
      await page.getByRole("button", { name: "Check now" }).click();
      await expect(page.getByText("1 new problem")).toBeVisible();
      await expect(record).toContainText("Second Registrar");
      const news = "changed from First Registrar to Second Registrar";
      await expect.poll(() => chat.requests.filter(({ body }) => String(body).includes(news))).toHaveLength(1);
      await open(page, `${herald.url}/inbox`);
      await expect(page.getByText(news)).toBeVisible();
      expect(await findPageFaults(page)).toEqual([]);
    });
  } finally {
    await Promise.all([herald.dispose(), registry.close(), chat.close()]);
  }
});
