import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { dayFromNow } from "@/lib/server/sandbox/story";
import { expect, test, watchConsole } from "../support/browsing";
import { open } from "../support/page-checks";

test("the inbox leads with what needs attention, and keeps its rows and notes", async ({
  page,
  herald,
  api,
  closing,
}) => {
  test.slow();
  const complaints = watchConsole(page);
  const standIn = await closing(startStandIn.coldmail());
  const { webhookUrl } = await api.post("/connections", {
    provider: "coldmail",
    name: "Cold Mail",
    config: standIn.config,
  });
  standIn.setWebhookUrl(webhookUrl);
  const expiresOn = dayFromNow(9);
  const failRenewal = (domain) =>
    standIn.tell("renewal_failed", { domain, expiresOn, reason: "The card was declined" });
  const waiting = (severity) => api.list(`/events?inbox=true&acknowledged=false&severity=${severity}`);
  const group = (name) => page.getByRole("region", { name });
  const urgent = group("Needs attention").getByRole("listitem");
  const panel = page.getByRole("complementary", { name: "Event" });
  await standIn.tell("registered", { domain: "shop.example", expiresOn });
  await failRenewal("shop.example");
  for (const domain of ["one.example", "two.example"])
    await standIn.tell("registered", { domain, expiresOn: "2099-03-01" });
  await expect.poll(() => waiting("info")).toHaveLength(3);
  await api.patch("/domains/shop.example", { customer: "Zoë Müller" });
  await open(page, `${herald.url}/inbox`);

  await test.step("routine events are folded, and one button acknowledges only those", async () => {
    await expect(page.getByRole("checkbox", { name: /^Select: / })).toHaveCount(1);
    await expect(urgent).toContainText([/shop\.example.*Zoë Müller/]);
    await page.getByRole("button", { name: "Acknowledge routine" }).click();
    await expect(group("Routine")).toBeHidden();
    expect([await waiting("info"), await waiting("critical")]).toMatchObject([[], [{ domains: ["shop.example"] }]]);
  });

  await test.step("no row moves under the pointer", async () => {
    await urgent.hover();
    await failRenewal("late.example");
    await expect(page.getByRole("button", { name: "1 new event, 1 critical" })).toBeVisible();
    await expect(urgent).toContainText(["shop.example"]);
    await expect(urgent).toHaveCount(1);
    await page.getByRole("heading", { level: 1 }).hover();
    await expect(urgent).toContainText(["late.example", "shop.example"]);
  });

  await test.step("the customer picker searches", async () => {
    await page.getByRole("button", { name: "Customer" }).click();
    await page.getByPlaceholder("Search customers").fill("zoe mull");
    await page.keyboard.press("Enter");
    await expect(page.getByRole("button", { name: "Customer: Zoë Müller" })).toBeVisible();
    await expect(urgent).toHaveCount(1);
  });

  await test.step("an event shows its problem, and calms down once that is resolved", async () => {
    await urgent.getByRole("link").click();
    const problems = panel.getByRole("list", { name: "Its problems" });
    await expect(problems).toContainText(/Renewal failed.*days left.*renew again/);
    await expect(problems.getByRole("link").first()).toHaveAttribute("href", /^\/problems\/\w+$/);
    await standIn.tell("renewed", { domain: "shop.example", expiresOn: "2099-03-01" });
    await expect(panel.getByText("Resolved since")).toBeVisible();
    await panel.hover();
    await expect(group("Already resolved").getByRole("listitem")).toHaveCount(1);
  });

  await test.step("a note is kept though a colleague acknowledged first", async () => {
    await panel.getByRole("button", { name: "With a note" }).click();
    await page.getByRole("dialog").getByLabel("Note").fill("New card on file");
    await api.post("/events/ack", { filter: { domain: "shop.example", severity: "critical" }, note: "Rang them" });
    await page.getByRole("dialog").getByRole("button", { name: "Acknowledge" }).click();
    await panel.getByRole("textbox", { name: "Note" }).fill("Invoiced");
    await panel.getByRole("button", { name: "Add note" }).click();
    const notes = ["Rang them", "New card on file", "Invoiced"];
    await expect(panel.getByRole("list", { name: "Notes" }).getByRole("listitem")).toContainText(notes);
    await panel.getByRole("link", { name: "shop.example", exact: true }).click();
    await expect(page.getByRole("listitem").filter({ hasText: "left a note on" })).toContainText(notes.toReversed());
  });

  expect(complaints).toEqual([]);
});
