import { readdirSync } from "node:fs";
import { PROBLEM_KINDS } from "@/lib/shared/model/problems";
import { expect, test, watchConsole } from "../support/browsing";
import { clientFor } from "../support/client";
import { startHerald } from "../support/process";
import { signIn, submitSignIn } from "../support/sign-in";
import { findPageFaults, DISPLAYS, open, emulateDisplay } from "../support/page-checks";
import { codeFor } from "../support/totp";

const routes = readdirSync("app/(app)", { recursive: true })
  .filter((file) => file.endsWith("page.tsx"))
  .map((file) => `/${file}`.replace(/\/?page\.tsx$/, "") || "/");

async function expectAccessible(page, origin, paths, [display, otherTheme] = [DISPLAYS.light]) {
  const faults = watchConsole(page);
  for (const path of paths) {
    await emulateDisplay(page, display);
    await open(page, origin + path);
    faults.push(...(await findPageFaults(page)));
    if (!otherTheme) continue;
    await emulateDisplay(page, otherTheme);
    faults.push(...(await findPageFaults(page, { coloursOnly: true })));
  }
  expect(faults).toEqual([]);
}

test("every page of a new workspace is accessible", async ({ page, herald }) => {
  test.slow();
  await expectAccessible(
    page,
    herald.url,
    routes.filter((route) => !route.includes("[")),
  );
});

test.describe("the demo", () => {
  let demo;
  let api;
  const printed = (label) => new RegExp(`${label} +(\\S+)`).exec(demo.output())[1];

  test.beforeAll(async () => {
    demo = await startHerald({ args: ["demo"] });
    api = clientFor(demo.url, { authorization: `Bearer ${printed("API key")}` });
  });
  test.afterAll(() => demo?.dispose());

  test("holds every kind of problem, and events from every way in", async () => {
    const problems = async () => [...(await api.list("/problems")), ...(await api.list("/problems?state=snoozed"))];
    // The registry's findings come in the first seconds after the start.
    await expect.poll(async () => new Set((await problems()).map(({ kind }) => kind))).toEqual(new Set(PROBLEM_KINDS));
    expect(new Set((await api.list("/events")).map(({ source }) => source))).toEqual(
      new Set(["webhook", "poll", "email", "upload", "sync", "import", "registry", "herald"]),
    );
    expect((await api.get("/overview")).portfolio).toBeGreaterThan(280);
    expect(await (await fetch(printed("Calendar"))).text()).toContain("BEGIN:VEVENT");
  });

  test("holds one event for a fact that came by both poll and email", async () => {
    const events = await api.list("/events?domain=postbox-stationers.example&source=poll,email");
    expect(events.map(({ source }) => source)).toEqual(["poll", "email", "email", "email"]);
    const mails = (await api.list("/messages")).filter(({ source }) => source === "email");
    expect(mails.map(({ status }) => status)).toEqual(Array(4).fill("processed"));
  });

  test("admits its second member by either printed way through two-step sign-in", async ({ page }) => {
    // The present code may have gone on setting up.
    for (const code of [printed("Recovery code"), codeFor(printed("Authenticator key"), 1)]) {
      await page.goto("about:blank");
      await page.context().clearCookies();
      await page.goto(`${demo.url}/sign-in`);
      await submitSignIn(page, { email: "support@example.com", password: printed("Password") });
      await page.getByLabel("Code").fill(code);
      await page.getByRole("button", { name: "Verify" }).click();
      await expect(page.getByRole("button", { name: "Account: Support" })).toBeVisible();
    }
  });

  test("admits the invited person by single sign-on", async ({ page }) => {
    await page.goto(`${demo.url}/sign-in`);
    await page.getByRole("button", { name: "Continue with Demo SSO" }).click();
    await page.getByRole("button", { name: "Continue as operations@example.com" }).click();
    await expect(page.getByRole("button", { name: "Account: Operations" })).toBeVisible();
  });

  for (const [name, displays] of Object.entries({
    "light and dark": [DISPLAYS.light, DISPLAYS.dark],
    phone: [DISPLAYS.phone],
  })) {
    test(`has only accessible pages: ${name}`, async ({ page }) => {
      test.slow();
      const first = async (path) => (await api.get(path)).data[0].id;
      const examples = {
        "/connections/[id]": await first("/connections"),
        "/destinations/[id]": await first("/destinations"),
        "/problems/[id]": await first("/problems?kind=possible_hijack"),
        "/domains/[name]": "silverline-capital.example",
      };
      await signIn(page, demo.url, { email: printed("Email"), password: printed("Password") });
      await expectAccessible(
        page,
        demo.url,
        [
          ...routes.map((route) => route.replace(/\[\w+\]/, examples[route])),
          `/inbox?event=${await first("/events?severity=critical")}`,
          `/problems?problem=${examples["/problems/[id]"]}`,
          "/connections/new?provider=opensrs",
          "/destinations/new?kind=email",
          "/reference",
        ],
        displays,
      );
    });
  }
});
