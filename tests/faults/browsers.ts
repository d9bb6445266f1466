import { chromium } from "@playwright/test";
import { findBrowser } from "../support/browser";
import type { Traffic } from "./traffic";
import { afterRun } from "./waiting";

const LABEL = "watched";
const PATIENCE_MS = 60_000;

export type Browsers = Awaited<ReturnType<typeof openInboxes>>;

/** Signs in on each web process, and leaves its inbox open for the whole run. */
export async function openInboxes(webUrls: string[], owner: { email: string; password: string }) {
  const browser = await chromium.launch({ ...(await findBrowser()), handleSIGINT: false, handleSIGTERM: false });
  afterRun(() => browser.close());
  const result = { shown: 0, failures: [] as string[] };
  const pages = await Promise.all(webUrls.map(() => browser.newPage()));

  for (const [index, page] of pages.entries()) {
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${webUrls[index]}/inbox`);
    await page.getByLabel("Email").fill(owner.email);
    await page.getByLabel("Password", { exact: true }).fill(owner.password);
    await page.getByRole("button", { name: "Sign in", exact: true }).click();
    await page
      .getByRole("link", { name: /^Inbox/ })
      .first()
      .waitFor();
    await page.goto(`${webUrls[index]}/inbox?q=${LABEL}`);
    page.on("load", () => result.failures.push(`browser ${index + 1} loaded its page again`));
  }

  /** Sends one event, and waits for its row in every browser. */
  async function watch(traffic: Traffic) {
    const domain = traffic.send("coldmail", { label: LABEL });
    for (const [index, page] of pages.entries()) {
      await page
        .getByRole("link", { name: domain })
        .first()
        .waitFor()
        .then(
          () => result.shown++,
          () => result.failures.push(`browser ${index + 1} did not show ${domain}`),
        );
    }
  }

  return { result, watch };
}
