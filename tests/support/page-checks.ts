import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

/** Without motion, since a colour that is fading in has not reached its contrast yet, and a live row may come at any time. */
export const DISPLAYS = {
  light: { colorScheme: "light", reducedMotion: "reduce", viewport: { width: 1440, height: 900 } },
  dark: { colorScheme: "dark", reducedMotion: "reduce", viewport: { width: 1440, height: 900 } },
  phone: { colorScheme: "light", reducedMotion: "reduce", viewport: { width: 375, height: 812 } },
} as const;

export async function emulateDisplay(page: Page, { viewport, ...media }: (typeof DISPLAYS)[keyof typeof DISPLAYS]) {
  await page.emulateMedia(media);
  await page.setViewportSize(viewport);
}

/** Waits until the page has its data and React has taken over its controls. Before that, a click or typing can be lost. */
export async function untilReady(page: Page) {
  await expect(page.getByRole("heading").first()).toBeVisible();
  await expect(page.getByRole("status", { name: "Loading" })).toHaveCount(0);
  await page.waitForFunction(() =>
    [...document.querySelectorAll("button")].every((button) =>
      Object.keys(button).some((key) => key.startsWith("__reactProps")),
    ),
  );
}

export async function open(page: Page, url: string) {
  await page.goto(url);
  await untilReady(page);
}

/** Serious accessibility violations, and sideways scrolling. `coloursOnly` is for a page just checked in the other theme. */
export async function findPageFaults(page: Page, { coloursOnly = false } = {}) {
  const axe = new AxeBuilder({ page }).setLegacyMode().options({
    // The mail preview's frame runs no scripts, so axe would wait for it for ever.
    iframes: false,
    // Both save time: passes need no description, and the slow rule "region" never finds a serious violation.
    resultTypes: ["violations"],
    rules: { region: { enabled: false } },
    ...(coloursOnly && { runOnly: ["color-contrast", "link-in-text-block"] }),
  });
  const { violations } = await axe.analyze();
  const faults = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id} in ${nodes[0]!.html}`);
  if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) faults.push("it scrolls sideways");
  return faults.map((fault) => `${page.url()}: ${fault}`);
}
