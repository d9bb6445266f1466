import { readdirSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { PROBLEM_KINDS } from "@/lib/problems/kinds";
import { expect, test, watchConsole } from "../support/browsing";
import { clientFor } from "../support/client";
import { startHerald } from "../support/process";
import { signIn } from "../support/sign-in";

const LOOKS = {
  light: { colorScheme: "light", viewport: { width: 1440, height: 900 } },
  dark: { colorScheme: "dark", viewport: { width: 1440, height: 900 } },
  phone: { colorScheme: "light", viewport: { width: 375, height: 812 } },
};

const routes = readdirSync("app/(app)", { recursive: true })
  .filter((file) => file.endsWith("page.tsx"))
  .map((file) => `/${file}`.replace(/\/?page\.tsx$/, "") || "/");

/** What is wrong with a page once it has loaded. */
async function faultsOf(page, url) {
  await page.goto(url);
  await expect(page.getByRole("heading").first()).toBeVisible();
  await expect(page.getByRole("status", { name: "Loading" })).toHaveCount(0);
  // A colour that is fading in has not reached its contrast yet.
  await page.waitForFunction(() =>
    document
      .getAnimations()
      .every(({ effect, playState }) => playState !== "running" || effect.getTiming().iterations === Infinity),
  );
  // The mail preview's frame runs no scripts, so axe would wait for it for ever.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).analyze();
  const faults = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id} in ${nodes[0].html}`);
  if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) faults.push("it scrolls sideways");
  return faults.map((fault) => `${url}: ${fault}`);
}

async function expectSound(page, origin, paths) {
  const faults = watchConsole(page);
  for (const path of paths) faults.push(...(await faultsOf(page, origin + path)));
  expect(faults).toEqual([]);
}

test("every page of a new workspace is sound", async ({ page, herald }) => {
  test.slow();
  await expectSound(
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

  test("holds every kind of problem, and events from every way in but a mailbox", async () => {
    const problems = [...(await api.list("/problems")), ...(await api.list("/problems?state=snoozed"))];
    expect(new Set(problems.map(({ kind }) => kind))).toEqual(new Set(PROBLEM_KINDS));
    expect(new Set((await api.list("/events")).map(({ source }) => source))).toEqual(
      new Set(["webhook", "poll", "upload", "sync", "import", "herald"]),
    );
    expect((await api.get("/overview")).portfolio).toBeGreaterThan(280);
    expect(await (await fetch(printed("Calendar"))).text()).toContain("BEGIN:VEVENT");
  });

  for (const [name, look] of Object.entries(LOOKS)) {
    test.describe(name, () => {
      test.use(look);
      test("has no page that is unsound", async ({ page }) => {
        test.slow();
        const first = async (path) => (await api.get(path)).data[0].id;
        const examples = {
          "/connections/[id]": await first("/connections"),
          "/destinations/[id]": await first("/destinations"),
          "/domains/[name]": "silverline-capital.example",
        };
        await signIn(page, demo.url, { email: printed("Email"), password: printed("Password") });
        await expectSound(page, demo.url, [
          ...routes.map((route) => route.replace(/\[\w+\]/, examples[route])),
          `/inbox?event=${await first("/events?severity=critical")}`,
          "/connections/new?provider=opensrs",
          "/destinations/new?kind=email",
          "/reference",
        ]);
      });
    });
  }
});
