import { chmodSync, readdirSync, rmSync } from "node:fs";
import path from "node:path";
import type { Page } from "@playwright/test";
import { withClient } from "@/lib/infra/db/connection";
import { startEmbeddedPostgres } from "@/lib/server/embedded-postgres/start";
import { expect, test, watchConsole } from "../support/browsing";
import { clientFor } from "../support/client";
import { open } from "../support/page-checks";
import { startHerald, temporaryFolder } from "../support/process";
import { signIn, submitSignIn } from "../support/sign-in";

/** The demo makes its own data folder, so it is given a place for that where the test can find it. */
async function startDemo() {
  const parent = temporaryFolder();
  chmodSync(parent, 0o755);
  const demo = await startHerald({ args: ["demo"], env: { TMPDIR: parent } });
  const folder = readdirSync(parent).find((name) => name.startsWith("herald-demo-"))!;
  const database = await startEmbeddedPostgres(path.join(parent, folder));
  return {
    ...demo,
    printed: (label: string) => new RegExp(`${label} +(\\S+)`).exec(demo.output())![1]!,
    sql: (query: string) => withClient(database.url, (client) => client.query(query)),
    async close() {
      await database.stop();
      await demo.dispose();
      rmSync(parent, { recursive: true, force: true });
    },
  };
}

const rows = (page: Page) => page.getByRole("list", { name: "Problems" }).getByRole("listitem");
const focusedRow = (page: Page) => rows(page).filter({ has: page.locator("a:focus") });

/** Presses an action's key, types into its dialog and confirms. */
async function act(page: Page, key: string, typed: string) {
  await page.keyboard.press(key);
  await expect(page.getByRole("dialog").getByRole("button", { name: "Cancel" })).toBeVisible();
  await page.keyboard.type(typed);
  await page.keyboard.press("Control+Enter");
  await expect(page.getByRole("dialog")).toBeHidden();
}

test("two people clear the demo's critical problems by keyboard, and nobody is paged", async ({
  page: owner,
  browser,
  closing,
}) => {
  test.slow();
  const demo = await closing(startDemo());
  const api = clientFor(demo.url, { authorization: `Bearer ${demo.printed("API key")}` });
  // The last of the problems that the demo opens after its start.
  await expect.poll(() => api.list("/problems?kind=registry_deleted")).toHaveLength(1);
  const critical = await api.list("/problems?severity=critical&group=domain");
  expect(critical[0]).toMatchObject({ kind: "possible_hijack" });

  const support = await browser.newPage();
  const password = demo.printed("Password");
  await signIn(owner, demo.url, { email: demo.printed("Email"), password });
  await support.goto(`${demo.url}/sign-in`);
  await submitSignIn(support, { email: "support@example.com", password });
  await support.getByLabel("Code").fill(demo.printed("Recovery code"));
  await support.keyboard.press("Enter");
  await expect(support.getByRole("button", { name: "Account: Support" })).toBeVisible();
  const complaints = [watchConsole(owner), watchConsole(support)];

  await test.step("Support accepts the offer of email, and the owner hands over the hijack", async () => {
    await open(support, `${demo.url}/problems?severity=critical&assigneeId=me`);
    await support.getByRole("button", { name: "Email me" }).press("Enter");
    await expect(support.getByText("will be emailed to support@example.com")).toBeVisible();
    await open(owner, `${demo.url}/problems?severity=critical`);
    await owner.keyboard.press("j");
    await expect(focusedRow(owner)).toContainText("Possible hijack");
    await owner.keyboard.press("a");
    await expect(owner.getByRole("dialog").getByLabel("Assignee")).toBeFocused();
    await expect(owner.getByRole("dialog").getByRole("option", { name: "Support" })).toBeAttached();
    await owner.keyboard.type("Sup");
    await expect(owner.getByText("Support gets an email")).toBeVisible();
    await owner.keyboard.press("Tab");
    await owner.keyboard.type("You know them best");
    await owner.keyboard.press("Control+Enter");
    await expect(focusedRow(owner)).toContainText("Support");
  });

  await test.step("Support comments on it, and dismisses everything under Mine", async () => {
    await expect(rows(support).first()).toContainText("Possible hijack");
    await support.keyboard.press("j");
    await support.keyboard.press("Enter");
    await expect(support.getByRole("complementary", { name: "Problem" })).toContainText("You know them best");
    await act(support, "c", "They are moving to an agency");
    for (let left = await rows(support).count(); left > 0; left--) {
      await expect(focusedRow(support)).toHaveCount(1);
      await act(support, "d", "Expected");
      await expect(rows(support)).toHaveCount(left - 1);
    }
  });

  await test.step("the owner sees those go, snoozes one and then all the rest", async () => {
    const { open: left } = await api.get("/problems/count?severity=critical");
    await expect(rows(owner)).toHaveCount(left);
    await owner.keyboard.press("j");
    await act(owner, "s", "Asked");
    await expect(rows(owner)).toHaveCount(left - 1);
    for (let row = 0; row < left - 1; row++) {
      await expect(rows(owner).nth(row).getByRole("link")).toBeFocused();
      await owner.keyboard.press("x");
      await owner.keyboard.press("j");
    }
    await act(owner, "s", "Renewing today");
    await expect(owner.getByText("No problems match")).toBeVisible();
  });

  const details = await Promise.all(critical.map(({ id }) => api.get(`/problems/${id}`)));
  for (const { activity, events, domain } of details) {
    expect(
      activity.filter(({ action }) => ["snoozed", "dismissed"].includes(action)),
      domain,
    ).toHaveLength(1);
    expect(
      events.filter(({ acknowledgedAt }) => !acknowledgedAt),
      domain,
    ).toEqual([]);
  }
  expect(details[0].activity.slice(0, 3)).toMatchObject([
    { action: "dismissed", author: "Support" },
    { action: "commented", text: "They are moving to an agency" },
    { action: "assigned", assignee: "Support" },
  ]);
  const [assignment] = await api.list("/events?type=herald.problem_assigned");
  await expect.poll(() => api.list(`/deliveries?eventId=${assignment.id}`)).toMatchObject([{ status: "succeeded" }]);

  // To show that escalation did look, the hijack is reopened: it alone is escalated, with every event waiting again.
  await api.post("/problems/reopen", { ids: [critical[0].id] });
  await api.post("/events/unack", { ids: details.flatMap(({ events }) => events.map(({ id }) => id)) });
  await demo.sql(`UPDATE "Destination" SET "escalatingSince" = "escalatingSince" - interval '1 hour';
    UPDATE "Event" SET "receivedAt" = "receivedAt" - interval '1 hour' WHERE severity = 'critical'`);
  const paged = () => api.list("/deliveries?origin=escalation");
  await expect.poll(paged, { timeout: 60_000 }).not.toEqual([]);
  const events = await Promise.all((await paged()).map(({ eventId }) => api.get(`/events/${eventId}`)));
  // With a critical problem open again, so is any later summary of problems. Nobody has dealt with the low balance.
  const single = events.filter(({ link, type }) => !link?.startsWith("/problems") && type !== "herald.balance_low");
  expect([...new Set(single.map(({ domains, summary }) => domains[0] ?? summary))]).toEqual([critical[0].domain]);
  expect(complaints.flat()).toEqual([]);
});
