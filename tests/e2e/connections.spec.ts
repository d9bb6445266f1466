import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { fromNow, HOUR } from "@/lib/shared/text/dates";
import { expect, test } from "../support/browsing";

const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();

async function openForm(page, herald, provider, baseUrl) {
  await page.goto(`${herald.url}/connections/new`);
  await page.getByRole("link", { name: provider }).click();
  await page.getByText("Advanced", { exact: true }).click();
  await page.getByLabel("API address").fill(baseUrl);
}

test("a connection is tested, added, fixed, paused and deleted", async ({ page, herald, api, closing }) => {
  const standIn = await closing(startStandIn.opensrs());
  const { username, apiKey, baseUrl } = standIn.config;
  const heading = page.getByRole("heading", { level: 1 });
  await standIn.tell("renewed", { domain: "shop.example" });

  await openForm(page, herald, "OpenSRS", baseUrl);
  await press(page, "Test connection");
  await expect(page.getByLabel("Reseller username")).toBeFocused();
  await page.getByLabel("Reseller username").fill(username);
  await page.getByLabel("API key").fill("mistyped");
  await press(page, "Test connection");
  await expect(page.getByRole("alert").filter({ hasText: "The test failed" })).toContainText("allow-list");
  await page.getByLabel("API key").fill(` ${apiKey} `);
  await press(page, "Test connection");
  await expect(page.getByText("1 event is waiting")).toBeVisible();
  await press(page, "Add connection");
  await expect(heading).toContainText("Healthy");
  await expect(page.getByRole("link", { name: /shop\.example was renewed/ })).toBeVisible();

  standIn.faults.set("bad_credentials");
  await press(page, "Poll now");
  await expect(heading).toContainText("Failing");
  await page.getByRole("link", { name: "Edit settings" }).click();
  await expect(page.getByLabel("API key")).toHaveValue("");
  standIn.faults.clear();
  await press(page, "Test");
  await expect(heading).toContainText("Healthy");

  await press(page, "Connection actions");
  await page.getByRole("menuitem", { name: "Pause" }).click();
  await expect(page.getByText("This connection is paused")).toBeVisible();
  await press(page, "Resume");
  await expect(heading).toContainText("Healthy");

  await press(page, "Connection actions");
  await page.getByRole("menuitem", { name: "Delete" }).click();
  await page.getByRole("radio", { name: "Remove its history" }).check();
  await press(page, "Delete connection");
  await expect(page.getByText("Connect your first provider")).toBeVisible();
  await expect.poll(() => api.list("/events")).toEqual([]);
});

test("Openprovider's webhook replaces another after a warning, and its test event shows", async ({
  page,
  herald,
  closing,
}) => {
  const standIn = await closing(startStandIn.openprovider());
  standIn.setWebhookUrl("https://billing.example/hook");

  await openForm(page, herald, "Openprovider", standIn.config.baseUrl);
  await expect(page.getByText("Providers cannot reach this Herald")).toBeVisible();
  await page.getByLabel("Username").fill(standIn.config.username);
  await page.getByLabel("Password").fill(standIn.config.password);
  await press(page, "Add connection");
  await press(page, "Switch webhook on");
  await expect(page.getByText("points to billing.example")).toBeVisible();
  await press(page, "Replace it");
  await expect(page.getByText("Test event received")).toBeVisible();

  const { host } = standIn.webhook;
  await press(page, "Rotate URL");
  await press(page, "Rotate");
  await expect(page.getByText("Herald still accepts the old URL")).toBeVisible();
  await expect.poll(() => standIn.webhook.host).not.toBe(host);
  await expect(page.getByText(standIn.webhook.host)).toBeVisible();

  await press(page, "Switch webhook off");
  await press(page, "Switch off");
  await expect(page.getByText("Switched off", { exact: true })).toBeVisible();
  expect(standIn.webhook.enabled).toBe(false);
});

test("a first sync does not bury what the provider reported", async ({ page, herald, api, closing }) => {
  const standIn = await closing(startStandIn.opensrs());
  await standIn.tell("renewed", { domain: "shop.example", at: fromNow(-HOUR) });
  for (let n = 0; n < 8; n++) standIn.portfolio.set(`held${n}.example`, standIn.portfolio.get("shop.example"));
  const { id } = await api.post("/connections", { provider: "opensrs", name: "Main", config: standIn.config });
  await expect.poll(() => api.list("/events?source=poll")).toHaveLength(1);
  await api.post(`/connections/${id}/sync`);
  await expect.poll(async () => (await api.list("/events?source=sync")).length).toBeGreaterThan(5);

  await page.goto(`${herald.url}/connections/${id}`);
  const latest = page.locator("section").filter({ has: page.getByRole("heading", { name: "Latest events" }) });
  await expect(latest.getByRole("listitem")).toHaveText([/shop\.example was renewed/]);
});
