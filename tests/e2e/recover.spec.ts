import { startReceiver } from "@/lib/server/sandbox/receiver";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { expect, test } from "../support/browsing";
import { sparePort } from "../support/ports";
import { open } from "../support/page-checks";

test("after an outage, Recover gives a receiver every event", async ({ page, herald, api, closing }) => {
  const standIn = await closing(startStandIn.dnsimple());
  standIn.setWebhookUrl(
    (await api.post("/connections", { provider: "dnsimple", name: "DNSimple", config: {} })).webhookUrl,
  );
  const port = await sparePort();
  const before = await startReceiver({ port });
  const { id } = await api.post("/destinations", {
    kind: "webhook",
    name: "Billing",
    config: { url: before.url },
    notifyOn: "all",
  });
  const names = Array.from({ length: 12 }, (_, index) => `shop-${index}.example`);
  const renew = async (domains) => {
    for (const domain of domains) await standIn.emit(standIn.payloadFor("domain.renew", { domain }));
  };
  const arrivals = ({ requests }) => requests.map(({ body }) => JSON.parse(String(body)).data.domains[0]);

  await renew(names.slice(0, 2));
  await expect.poll(() => api.list("/deliveries?status=succeeded")).toHaveLength(2);
  await before.close();
  await renew(names.slice(2));
  await page.goto(`${herald.url}/destinations/${id}`);
  await expect(page.getByRole("row").filter({ hasText: "refused the connection" })).toHaveCount(10);

  // Switching off ends the retries, as days of failure would, so that nothing but Recover can send these.
  await api.patch(`/destinations/${id}`, { enabled: false });
  await expect.poll(() => api.list("/deliveries?status=skipped")).toHaveLength(10);
  const after = await closing(startReceiver({ port }));
  await page.getByRole("button", { name: "Turn on" }).click();
  await expect(page.getByText("Turned on Billing")).toBeVisible();
  await page.getByRole("button", { name: "Recover", exact: true }).click();
  expect(after.requests).toEqual([]);
  await page.getByRole("button", { name: "Recover 10 events" }).click();

  await expect.poll(() => [...arrivals(before), ...arrivals(after)].sort()).toEqual(names.toSorted());
  await open(page, `${herald.url}/deliveries`);
  await page.getByRole("tab", { name: "Replays" }).click();
  await expect(page.getByText("Recovery of 10 events to Billing")).toBeVisible();
  await expect(page.getByText(/owner@example\.com.*10 delivered/)).toBeVisible();
});
