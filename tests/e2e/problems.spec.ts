import { startMailServer } from "@/lib/server/sandbox/mail-server";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { dayFromNow } from "@/lib/server/sandbox/story";
import { expect, test } from "../support/browsing";
import { open } from "../support/page-checks";
import { submitSignIn } from "../support/sign-in";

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
  await page.getByRole("link", { name: `Renewal failed ${subject.domain}` }).click();
  await page.getByRole("button", { name: "Snooze" }).click();
  await page.getByRole("dialog").getByLabel("Note").fill("Waiting for");
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Snooze" }).click();
  await expect(page.getByRole("dialog").getByLabel("Note")).toHaveValue("Waiting for");
  await page.getByRole("dialog").getByLabel("Note").fill("Waiting for a new card");
  await page.getByRole("dialog").getByRole("button", { name: "Snooze" }).click();
  // The only row is gone, so the keyboard continues from the top of the page's content.
  await expect(page.getByRole("main")).toBeFocused();
  // A toast stays for as long as the pointer is on it.
  await page.getByRole("button", { name: "Undo" }).hover();
  await expect.poll(() => api.list("/problems?state=snoozed")).toMatchObject([{ note: "Waiting for a new card" }]);
  const waiting = () => api.list("/events?inbox=true&acknowledged=false&severity=critical&source=webhook");
  expect(await waiting()).toEqual([]);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect.poll(waiting).toHaveLength(1);
  await expect.poll(() => api.list("/problems?state=snoozed")).toEqual([]);

  await page.getByRole("link", { name: subject.domain }).click();
  await page
    .getByRole("complementary", { name: "Problem" })
    .getByRole("link", { name: subject.domain, exact: true })
    .first()
    .click();
  await expect(page.getByRole("listitem").filter({ hasText: "snoozed Renewal failed" })).toContainText(
    "Waiting for a new card",
  );
  await page.getByRole("textbox", { name: "Note" }).fill("Rang the customer");
  await page.getByRole("button", { name: "Add note" }).click();
  await expect(page.getByRole("listitem").filter({ hasText: "left a note" }).last()).toContainText("Rang the customer");

  const advice = page.getByText("What to do");
  await expect(advice).toBeVisible();
  await standIn.tell("renewed", { ...subject, expiresOn: dayFromNow(374) });
  await expect(advice).toBeHidden();
  expect(await api.list("/problems?state=closed")).toMatchObject([{ kind: "renewal_failed" }]);
});

test("three webhooks of a hijack lead to one critical email, and its link to the problem", async ({
  page,
  context,
  api,
  closing,
}) => {
  const [standIn, mail] = await Promise.all([closing(startStandIn.dnsimple()), closing(startMailServer())]);
  const { webhookUrl } = await api.post("/connections", {
    provider: "dnsimple",
    name: "DNSimple",
    config: standIn.config,
  });
  standIn.setWebhookUrl(webhookUrl);
  const subject = { domain: "bank.example", expiresOn: dayFromNow(200) };
  await standIn.tell("registered", subject);
  await expect.poll(() => api.list("/domains")).toHaveLength(1);
  await api.patch(`/domains/${subject.domain}`, { customer: "Harbour Bank" });
  await api.put("/mail-server", { host: "127.0.0.1", port: mail.port, security: "none", from: "herald@shop.example" });
  await api.post("/destinations", {
    kind: "email",
    name: "Desk",
    config: { to: "desk@shop.example" },
    minSeverity: "critical",
  });

  await standIn.tell("unlocked", subject);
  await standIn.tell("nameservers_changed", { ...subject, nameservers: ["ns1.thief.example", "ns2.thief.example"] });
  await standIn.tell("registrant_changed", subject);
  await expect.poll(() => api.list("/messages?status=pending")).toEqual([]);
  await expect.poll(() => api.list("/deliveries")).toMatchObject([{ status: "succeeded" }]);
  expect(mail.messages).toMatchObject([{ subject: expect.stringMatching(/Critical.*Possible hijack.*bank\.example/) }]);

  const link = /http\S+\/problems\/\w+/.exec(mail.messages[0].text)[0];
  const [event] = await api.list("/events?severity=critical");
  await api.post("/events/ack", { ids: [event.id], note: "Ringing the bank" });
  // Whoever reads the email may not be signed in.
  await page.goto("about:blank");
  await context.clearCookies();
  await page.goto(link);
  await submitSignIn(page);
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Possible hijack: bank.example");
  for (const text of ["Act now", "Ask the owner now", "Harbour Bank", "Ringing the bank"])
    await expect(page.getByRole("main")).toContainText(text);

  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByRole("button", { name: "Copy a message for the customer" }).click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/^Hello Harbour Bank,[^]*bank\.example/);

  await page.getByLabel("Add a comment").fill("It was their new agency");
  await open(page, link);
  await page.getByRole("button", { name: "Comment" }).click();
  await expect(page.getByRole("listitem").filter({ hasText: "commented on this" })).toContainText(
    "It was their new agency",
  );
  await page.getByRole("button", { name: "Snooze" }).press("Enter");
  await page.getByRole("dialog").getByLabel("Note").press("Control+Enter");
  await expect(page.getByRole("button", { name: "Reopen" })).toBeFocused();
});
