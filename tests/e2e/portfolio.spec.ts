import { readFile } from "node:fs/promises";
import { expect, test } from "@playwright/test";
import { startDnsimple } from "@/lib/server/sandbox/dnsimple";
import { serve } from "@/lib/server/sandbox/server";
import { type Herald, startHerald } from "../support/process";
import { setUp } from "../support/sign-in";
import { open } from "../support/page-checks";

let herald: Herald;
test.beforeAll(async () => void (herald = await startHerald()));
test.afterAll(() => herald.dispose());

test("a reseller imports, exports, syncs and subscribes to a portfolio", async ({ page }) => {
  await setUp(page, herald);

  await test.step("an import asks about an ambiguous date", async () => {
    await open(page, `${herald.url}/domains`);
    await page.getByRole("button", { name: "Import", exact: true }).first().click();
    const dialog = page.getByRole("dialog");
    const file = "Domain;Expiry;Tags\nshop.example;01/02/2035;vip\nbooks.example;03/04/2035;\nno name;;\n";
    await dialog
      .getByLabel("File", { exact: true })
      .setInputFiles({ name: "ours.csv", mimeType: "text/csv", buffer: Buffer.from(file) });
    await expect(dialog.getByRole("row", { name: /Row 4.*not a domain name/ })).toBeVisible();
    await expect(dialog.getByRole("button", { name: "Import", exact: true })).toBeDisabled();
    await dialog.getByLabel("Which date is 01/02/2035?").selectOption({ label: "Month first: 2 Jan 2035" });
    await dialog.getByRole("button", { name: "Import 2 domains" }).click();
    await expect(dialog).toContainText("2 rows imported, 1 skipped because of errors.");
    await dialog.getByRole("button", { name: "Done" }).click();
    await expect(page.getByRole("row", { name: /books\.example/ })).toContainText("4 Mar 2035");
  });

  await test.step("an export follows the filter", async () => {
    await open(page, `${herald.url}/domains?tag=vip`);
    await page.getByRole("button", { name: "Export" }).click();
    const download = page.waitForEvent("download");
    await page.getByRole("menuitem", { name: "Export as CSV", exact: true }).click();
    const [, ...rows] = (await readFile(await (await download).path(), "utf8")).trim().split("\r\n");
    expect(rows).toEqual([expect.stringMatching(/^shop\.example,2035-01-02,vip,/)]);
  });

  await test.step("a sync shows its progress", async () => {
    const standIn = await startDnsimple();
    const held = { expiresOn: "2035-06-01", autoRenew: true, locked: true, nameservers: [] };
    for (let n = 0; n < 150; n++) standIn.portfolio.set(`held${n}.example`, held);
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    // Holds back the list's second page until the first has been seen on screen.
    const gate = await serve(async ({ url, headers }) => {
      if (url.searchParams.get("page") === "2") await released;
      const target = standIn.config.baseUrl + url.pathname + url.search;
      const reply = await fetch(target, { headers: { authorization: headers.authorization! } });
      return { status: reply.status, body: await reply.text() };
    });
    try {
      const data = { provider: "dnsimple", name: "Main", config: { ...standIn.config, baseUrl: gate.url } };
      const { id } = await (await page.request.post(`${herald.url}/api/v1/connections`, { data })).json();
      await open(page, `${herald.url}/connections/${id}`);
      await page.getByRole("button", { name: "Sync now" }).click();
      await expect(page.getByText("100 of 150")).toBeVisible();
      release();
      await page.getByRole("link", { name: "150 domains", exact: true }).click();
      await expect(page.getByRole("row", { name: /held0\.example/ })).toBeVisible();
    } finally {
      release();
      await Promise.all([gate.close(), standIn.close()]);
    }
  });

  await test.step("a billing export ends with a comparison", async () => {
    await open(page, `${herald.url}/domains`);
    await page.getByRole("button", { name: "Import", exact: true }).click();
    const dialog = page.getByRole("dialog");
    const buffer = Buffer.from("Domain Name,Next Due Date\nheld0.example,2035-08-01\nlost.example,2035-08-01\n");
    await dialog
      .getByLabel("File", { exact: true })
      .setInputFiles({ name: "billed.csv", mimeType: "text/csv", buffer });
    await dialog.getByRole("button", { name: "Import 2 domains" }).click();
    await expect(dialog.getByRole("row", { name: /lost\.example/ })).toBeVisible();
    await dialog.getByRole("tab", { name: "Dates disagree 1" }).click();
    await expect(dialog.getByRole("row", { name: /held0\.example.*1 Aug 2035.*1 Jun 2035/ })).toBeVisible();
  });

  await test.step("pasted names are added, removed, and brought back by Undo", async () => {
    await open(page, `${herald.url}/domains?q=pasted`);
    await page.getByRole("button", { name: "Add domains" }).click();
    await page.getByRole("textbox", { name: "Domains", exact: true }).fill("pasted1.example, https://pasted2.example/");
    await page.getByRole("button", { name: "Add 2 domains" }).click();
    const rows = page.getByRole("row", { name: /pasted\d\.example/ });
    await expect(rows).toHaveCount(2);
    await rows.first().getByRole("checkbox").check();
    await page.getByRole("button", { name: "Remove" }).click();
    await expect(rows).toHaveCount(1);
    await page
      .getByRole("listitem")
      .filter({ hasText: "Removed 1 domain" })
      .getByRole("button", { name: "Undo" })
      .click();
    await expect(rows).toHaveCount(2);
  });

  await test.step("the calendar's URL works until it is revoked", async () => {
    await open(page, `${herald.url}/settings/calendar`);
    await page.getByRole("button", { name: "Create feed" }).click();
    const url = await page.getByText(/\/api\/calendar\//).innerText();
    expect(await (await fetch(url)).text()).toContain("SUMMARY:shop.example expires");
    await page.getByRole("button", { name: "Revoke" }).click();
    await page.getByRole("dialog").getByRole("button", { name: "Revoke" }).click();
    await expect(page.getByText("There is no feed.")).toBeVisible();
    expect((await fetch(url)).status).toBe(404);
  });
});
