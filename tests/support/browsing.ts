import { test as base, expect, type Page } from "@playwright/test";
import { clientFor, type Client } from "./client";
import { startHerald, type Herald } from "./process";
import { setUp } from "./sign-in";

interface Fixtures {
  /** A new installation, with `page` signed in as its owner. */
  herald: Herald;
  /** The API, as that owner. */
  api: Client;
  /** Closes a stand-in or server after the test. */
  closing: <Server extends { close(): Promise<unknown> }>(starting: Promise<Server>) => Promise<Server>;
}

/** Collects what the browser complains of. */
export function watchConsole(page: Page) {
  const complaints: string[] = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => {
    if (["error", "warning"].includes(message.type())) complaints.push(`${page.url()}: ${message.text()}`);
  });
  return complaints;
}

export const test = base.extend<Fixtures>({
  async herald({ page }, provide) {
    const herald = await startHerald();
    try {
      await setUp(page, herald);
      await provide(herald);
      await page.close();
    } finally {
      await herald.dispose();
    }
  },
  async api({ context, herald }, provide) {
    const cookie = (await context.cookies()).map(({ name, value }) => `${name}=${value}`).join("; ");
    await provide(clientFor(herald.url, { cookie }));
  },
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async closing({}, provide) {
    const servers: { close(): Promise<unknown> }[] = [];
    await provide(async (starting) => {
      servers.push(await starting);
      return starting;
    });
    await Promise.all(servers.map((server) => server.close()));
  },
});

export { expect };
