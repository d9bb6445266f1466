import { expect, test } from "../support/browsing";
import { clientFor } from "../support/client";
import { open } from "../support/page-checks";

test("leaving or removing someone offers to revoke their keys, and those that stay are marked", async ({
  page,
  browser,
  herald,
  api,
}) => {
  const guest = { email: "guest@example.com", password: "a password of their own" };
  const { url } = await api.post("/invitations", { email: guest.email, role: "admin" });
  const theirs = await browser.newPage();
  await open(theirs, url);
  await theirs.getByLabel("Password").fill(guest.password);
  await theirs.getByRole("button", { name: "Join workspace" }).click();
  await expect(theirs.getByRole("button", { name: /^Account: / })).toBeVisible();
  for (const name of ["Billing", "Laptop script"]) {
    const made = await theirs.request.post(`${herald.url}/api/v1/api-keys`, {
      data: { name, scope: "write" },
      headers: { origin: herald.url },
    });
    expect(made.status()).toBe(201);
  }
  await theirs.close();

  await open(page, `${herald.url}/settings/members`);
  await page.getByLabel(`Role of ${guest.email}`).selectOption("member");
  await expect(page.getByRole("checkbox", { name: /Billing/ })).not.toBeChecked();
  await page.getByRole("button", { name: "Change role" }).click();
  await expect(page.getByLabel(`Role of ${guest.email}`)).toHaveValue("member");
  await page.getByRole("button", { name: `Remove ${guest.email}` }).click();
  await page.getByRole("checkbox", { name: /Laptop script/ }).check();
  await page.getByRole("button", { name: "Remove member" }).click();
  await expect(page.getByRole("dialog")).toHaveCount(0);

  await open(page, `${herald.url}/settings/api-keys`);
  const active = page.getByRole("table", { name: "API keys", exact: true });
  await expect(active.getByRole("row", { name: /Billing/ })).toContainText("Creator left");
  await expect(active.getByRole("row", { name: /Laptop script/ })).toHaveCount(0);

  const again = await api.post("/invitations", { email: guest.email, role: "owner" });
  await api.post("/invitations/accept", { token: new URL(again.url).searchParams.get("token"), ...guest });
  const { key } = await api.post("/api-keys", { name: "My script", scope: "read" });
  const script = clientFor(herald.url, { authorization: `Bearer ${key}` });
  expect((await script.call("GET", "/events")).status).toBe(200);
  await open(page, `${herald.url}/settings/workspace`);
  await page.getByRole("button", { name: "Leave", exact: true }).click();
  await page.getByRole("checkbox", { name: /My script/ }).check();
  await expect(page.getByRole("checkbox")).toHaveCount(1);
  await page.getByRole("button", { name: "Leave workspace" }).click();
  await expect(page.getByRole("heading", { name: "You are not in a workspace" })).toBeVisible();
  expect((await script.call("GET", "/events")).status).toBe(401);
});
