import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { dayFromNow } from "@/lib/server/sandbox/story";
import { expect, test } from "../support/browsing";

test("a failed renewal leads from the overview to its domain, and closes itself once renewed", async ({
  page,
  herald,
  api,
  closing,
}) => {
  const standIn = await closing(startStandIn.coldmail());
  const { webhookUrl } = await api.post("/connections", {
    provider: "coldmail",
    name: "Cold Mail",
    config: standIn.config,
  });
  standIn.setWebhookUrl(webhookUrl);
  const subject = { domain: "outreach.example", expiresOn: dayFromNow(9) };
  await standIn.tell("registered", subject);
  await standIn.tell("renewal_failed", { ...subject, reason: "The card was declined" });

  await page.goto(herald.url);
  await page.getByRole("link", { name: "Review critical problems" }).click();
  await page.getByRole("button", { name: "Snooze" }).click();
  await page.getByRole("dialog").getByLabel("Note").fill("Waiting for a new card");
  await page.getByRole("dialog").getByRole("button", { name: "Snooze" }).click();
  // The only row is gone, so the keyboard continues from the top of the page's content.
  await expect(page.getByRole("main")).toBeFocused();
  // A toast stays for as long as the pointer is on it.
  await page.getByRole("button", { name: "Undo" }).hover();
  await expect.poll(() => api.list("/problems?state=snoozed")).toMatchObject([{ note: "Waiting for a new card" }]);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect.poll(() => api.list("/problems?state=snoozed")).toEqual([]);

  await page.getByRole("link", { name: subject.domain }).click();
  await page.getByRole("textbox", { name: "Note" }).fill("Rang the customer");
  await page.getByRole("button", { name: "Add note" }).click();
  await expect(page.getByRole("listitem").filter({ hasText: "left a note" }).last()).toContainText("Rang the customer");

  const advice = page.getByText("What to do");
  await expect(advice).toBeVisible();
  await standIn.tell("renewed", { ...subject, expiresOn: dayFromNow(374) });
  await expect(advice).toBeHidden();
  expect(await api.list("/problems?state=closed")).toMatchObject([{ kind: "renewal_failed" }]);
});
