import { defineConfig } from "@playwright/test";
import { findBrowser } from "./tests/support/browser";

// There is no shared server: each spec starts the built product for itself, with tests/support/process.ts.
export default defineConfig({
  testDir: "tests/e2e",
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  timeout: 300_000,
  expect: { timeout: 40_000 },
  reporter: "list",
  use: {
    launchOptions: await findBrowser(),
    viewport: { width: 1440, height: 900 },
    actionTimeout: 40_000,
    screenshot: "only-on-failure",
  },
});
