import type { Page } from "@playwright/test";
import type { Herald } from "./process";
import { open, untilReady } from "./page-checks";

export const OWNER = { email: "owner@example.com", password: "correct horse battery" };

type Login = typeof OWNER;

/** Fills in the sign-in page that is open, and submits it. */
export async function submitSignIn(page: Page, { email, password }: Login = OWNER) {
  await untilReady(page);
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in" }).click();
}

export async function signIn(page: Page, url: string, login: Login = OWNER) {
  await page.goto(`${url}/sign-in`);
  await submitSignIn(page, login);
  await page.waitForURL(({ pathname }) => pathname !== "/sign-in");
}

/** Follows the printed link and creates the owner, who ends up signed in. `page.request` then calls the API as them. */
export async function setUp(page: Page, herald: Herald, workspace = "Test reseller") {
  await open(page, herald.setupUrl!);
  await page.getByLabel("Workspace name").fill(workspace);
  await page.getByLabel("Email").fill(OWNER.email);
  await page.getByLabel("Password").fill(OWNER.password);
  await page.getByRole("button", { name: "Create workspace" }).click();
  await page.waitForURL(({ pathname }) => pathname === "/");
}
