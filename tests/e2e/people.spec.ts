import { request, type Browser, type Page } from "@playwright/test";
import { startMailServer } from "@/lib/server/sandbox/mail-server";
import { startStandIn } from "@/lib/server/sandbox/stand-ins";
import { expect, test, watchConsole } from "../support/browsing";
import { startIdentityProvider } from "../support/identity-provider";
import { sparePort } from "../support/ports";
import { runHerald, startHerald, type StartOptions } from "../support/process";
import { OWNER, setUp, signIn, submitSignIn } from "../support/sign-in";
import { findPageFaults, open, untilReady } from "../support/page-checks";
import { startTlsProxy } from "../support/tls-proxy";
import { codeFor } from "../support/totp";

const GUEST = { email: "guest@example.com", password: "a password of their own" };

const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const heading = (page: Page, name: string) => page.getByRole("heading", { name, exact: true });
const expectSignedIn = (page: Page) => expect(button(page, /^Account: /)).toBeVisible();
const linkIn = (text: string | undefined) => /https?:\/\/\S+/.exec(text!)![0];

async function start(options: StartOptions) {
  const herald = await startHerald(options);
  return { ...herald, close: herald.dispose };
}

function anotherPage(browser: Browser) {
  return browser.newPage({ ignoreHTTPSErrors: true });
}

/** A page whose session ends goes to sign in by itself, which would race the test's next step. */
function leavePage(page: Page) {
  return page.goto("about:blank");
}

async function invite(page: Page, url: string, email: string, role: string) {
  await open(page, `${url}/settings/members`);
  await button(page, "Invite").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Email").fill(email);
  await dialog.getByLabel("Role").selectOption(role);
  await button(page, "Create invitation").click();
  const link = await dialog.locator("code").innerText();
  const title = await dialog.getByRole("heading").innerText();
  await button(page, "Done").click();
  return { link, title };
}

async function join(page: Page, link: string) {
  await open(page, link);
  await page.getByLabel("Password").fill(GUEST.password);
  await button(page, "Join workspace").click();
  await expectSignedIn(page);
}

async function signOut(page: Page) {
  await untilReady(page);
  await button(page, /^Account: /).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await expect(heading(page, "Sign in to Herald")).toBeVisible();
}

/** From the form that asks for the password to the recovery codes. */
async function setUpTotp(page: Page, password: string) {
  await untilReady(page);
  await page.getByLabel("Current password").fill(password);
  await button(page, "Continue").click();
  await expect(page.getByRole("img", { name: /QR code/ })).toBeVisible();
  const secret = await page.locator("form code").innerText();
  await page.getByLabel("Code from the app").fill(codeFor(secret));
  await button(page, "Turn on").click();
  const codes = page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem");
  await expect(codes).toHaveCount(10);
  const recoveryCodes = await codes.allInnerTexts();
  await button(page, "I saved them").click();
  return { secret, recoveryCodes };
}

async function enterCode(page: Page, code: string) {
  await page.getByLabel("Code").fill(code);
  await button(page, "Verify").click();
}

test("inviting by link and resetting by command work with no mail server, and after one is added", async ({
  page,
  browser,
  herald,
  api,
  closing,
}) => {
  const guest = await closing(anotherPage(browser));
  async function resetByCommand() {
    await leavePage(guest);
    const { output } = await runHerald(["user", "reset-password", GUEST.email], { DATA_DIR: herald.dataDir });
    await open(guest, `${herald.url}/inbox`);
    await submitSignIn(guest, { ...GUEST, password: /New password for \S+ (\S+)/.exec(output)![1]! });
    await expect(guest).toHaveURL(`${herald.url}/inbox`);
  }

  const { link, title } = await invite(page, herald.url, GUEST.email, "member");
  expect(title).toBe(`Send this link to ${GUEST.email}`);
  await open(guest, `${herald.url}/forgot-password`);
  await expect(guest.getByText("herald user reset-password")).toBeVisible();
  await join(guest, link);
  await expect(page.getByLabel(`Role of ${GUEST.email}`)).toHaveValue("member");
  await open(guest, link);
  await expect(heading(guest, "This link no longer works")).toBeVisible();
  await resetByCommand();

  const mail = await closing(startMailServer());
  await api.put("/mail-server", { host: "127.0.0.1", port: mail.port, security: "none", from: "herald@example.com" });
  const later = await invite(page, herald.url, "later@example.com", "viewer");
  expect(later.title).toBe("Emailed to later@example.com");
  expect(mail.messages.map(({ text }) => linkIn(text))).toEqual([later.link]);
  await resetByCommand();
  await signOut(page);
  await signIn(page, herald.url);
  await join(guest, later.link);
});

test("a viewer is offered only what a viewer may do, and a new role or a removal shows at once", async ({
  page,
  browser,
  herald,
  api,
  closing,
}) => {
  const standIn = await closing(startStandIn.openprovider());
  const connection = await api.post("/connections", { provider: "openprovider", name: "Main", config: standIn.config });
  standIn.setWebhookUrl(connection.webhookUrl);
  await standIn.tell("registration_failed", { domain: "shop.example" });
  const destination = await api.post("/destinations", {
    kind: "email",
    name: "Team",
    config: { to: ["team@example.com"] },
  });
  await expect.poll(async () => (await api.list("/problems")).length).toBe(1);
  const [problem] = await api.list("/problems");
  const [event] = await api.list("/events?domain=shop.example&source=webhook");
  const viewer = await closing(anotherPage(browser));
  const complaints = watchConsole(viewer);
  await join(viewer, (await invite(page, herald.url, GUEST.email, "viewer")).link);

  const writes =
    /^(Acknowledge|Replay|Add|New|Invite|Edit|Delete|Remove|Save|Rotate|Pause|Snooze|Dismiss|Upload|Import|Reprocess|Mute|Send|Test|Sync now|Create)\b/;
  const offered = (on: Page) => {
    const main = on.getByRole("main");
    return main.getByRole("button", { name: writes }).or(main.getByRole("link", { name: writes }));
  };
  const pages = {
    [`/inbox?event=${event.id}`]: "How it arrived",
    [`/problems/${problem.id}`]: "shop.example",
    "/domains/shop.example": event.summary,
    "/connections": "Main",
    [`/connections/${connection.id}`]: event.summary,
    "/messages": event.summary,
    "/destinations": "team@example.com",
    [`/destinations/${destination.id}`]: "team@example.com",
    "/settings/members": OWNER.email,
    "/settings/workspace": "Your workspaces",
  };
  for (const [path, loaded] of Object.entries(pages)) {
    await Promise.all([page, viewer].map((on) => on.goto(herald.url + path)));
    await expect(offered(page).first(), `the owner's ${path}`).toBeVisible();
    await expect(viewer.getByRole("main").getByText(loaded).first(), path).toBeVisible();
    expect.soft(await offered(viewer).allInnerTexts(), path).toEqual([]);
  }
  await expect(viewer.getByRole("link", { name: "Members" })).toBeVisible();
  await expect(viewer.getByRole("link", { name: /API keys|Audit log|Mail server|Retention/ })).toHaveCount(0);
  expect(complaints).toEqual([]);

  await open(page, `${herald.url}/settings/members`);
  await page.getByLabel(`Role of ${GUEST.email}`).selectOption("admin");
  await expect(viewer.getByRole("link", { name: "Audit log" })).toBeVisible();
  await button(page, `Remove ${GUEST.email}`).click();
  await button(page, "Remove member").click();
  await expect(heading(viewer, "You are not in a workspace")).toBeVisible();
});

test("the switcher moves between workspaces, and a form in another window stays in its own", async ({
  page,
  context,
  herald,
  api,
}) => {
  await api.post("/connections", { provider: "coldmail", name: "Only in the first" });
  await open(page, `${herald.url}/settings/workspace`);
  await expect(page.getByText("You are its only owner")).toBeVisible();
  await expect(button(page, "Leave")).toHaveCount(0);
  await button(page, "New workspace").click();
  await page.getByLabel("Workspace name").fill("Second brand");
  await button(page, "Create workspace").click();
  await expect(button(page, "Workspace: Second brand")).toBeVisible();
  expect(await api.list("/connections")).toEqual([]);

  await untilReady(page);
  await button(page, "Workspace: Second brand").click();
  await page.getByRole("menu").getByText("Test reseller").click();
  await expect(button(page, "Workspace: Test reseller")).toBeVisible();
  await open(page, `${herald.url}/connections`);
  await expect(page.getByText("Only in the first")).toBeVisible();

  const { workspace: first, workspaces } = await api.get("/me");
  const switchElsewhere = () => api.put("/me/workspace", { workspaceId: workspaces[1].id });
  const notice = page.getByRole("dialog", { name: "You switched workspace in another window" });
  // Without live updates, only the refusal can tell the page.
  await context.route(/\/api\/v1\/live/, () => undefined);
  await open(page, `${herald.url}/settings/members`);
  await button(page, "Invite").click();
  await page.getByRole("dialog").getByLabel("Email").fill(GUEST.email);
  await switchElsewhere();
  await button(page, "Create invitation").click();
  await expect(notice).toBeVisible();
  expect(await findPageFaults(page)).toEqual([]);
  expect(await api.list("/invitations")).toEqual([]);
  await button(page, "Stay in Test reseller").click();
  await expect(notice).toHaveCount(0);
  await button(page, "Create invitation").click();
  await expect(heading(page, `Send this link to ${GUEST.email}`)).toBeVisible();
  expect(await api.list("/invitations")).toHaveLength(1);

  await context.unrouteAll();
  const live = page.waitForResponse((reply) => reply.url().endsWith(`/live?workspace=${first.id}`));
  await open(page, `${herald.url}/settings/audit`);
  await live;
  await button(page, "Export").click();
  const download = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: "Export as JSON" }).click();
  expect((await download).url()).toContain(`workspace=${first.id}`);
  expect(await (await download).failure()).toBeNull();
  await switchElsewhere();
  await button(page, "Go to Second brand").click();
  await expect(button(page, "Workspace: Second brand")).toBeVisible();
});

test("two-step sign-in takes an app's code or a recovery code, and a workspace can require it", async ({
  page,
  browser,
  herald,
  closing,
}) => {
  await open(page, `${herald.url}/settings/account`);
  await button(page, "Set up").click();
  const { secret, recoveryCodes } = await setUpTotp(page, OWNER.password);
  await expect(page.getByText("10 codes left")).toBeVisible();

  await signOut(page);
  await submitSignIn(page);
  await enterCode(page, recoveryCodes[0]!);
  await page.waitForURL(`${herald.url}/`);
  await open(page, `${herald.url}/settings/account`);
  await expect(page.getByText("9 codes left")).toBeVisible();
  await signOut(page);
  await submitSignIn(page);
  await enterCode(page, recoveryCodes[0]!);
  await expect(page.getByText("was already used")).toBeVisible();
  // The present code went on setting up.
  await enterCode(page, codeFor(secret, 1));
  await expectSignedIn(page);

  const guest = await closing(anotherPage(browser));
  await join(guest, (await invite(page, herald.url, GUEST.email, "member")).link);
  await open(page, `${herald.url}/settings/workspace`);
  await page.getByRole("switch", { name: "Require two-step sign-in" }).click();
  await expect(heading(guest, "Test reseller requires two-step sign-in")).toBeVisible();
  await setUpTotp(guest, GUEST.password);
  await expectSignedIn(guest);
});

test("single sign-on admits an invited person with a verified address, and nobody else", async ({
  page,
  browser,
  closing,
}) => {
  const port = await sparePort();
  const provider = await closing(startIdentityProvider(`http://127.0.0.1:${port}`));
  const herald = await closing(start({ port, env: { ...provider.env, OIDC_NAME: "Company login" } }));
  await setUp(page, herald);
  const { link } = await invite(page, herald.url, GUEST.email, "member");
  const guest = await closing(anotherPage(browser));
  async function comeAs(email: string, from = `${herald.url}/sign-in`) {
    await leavePage(guest);
    await guest.context().clearCookies();
    await open(guest, from);
    await button(guest, "Continue with Company login").click();
    await guest.getByLabel("Login").fill(email);
    await button(guest, "Let me in").click();
  }

  await comeAs("stranger@example.com");
  await expect(guest.getByText("not a member of a workspace here")).toBeVisible();
  provider.unverified.add(GUEST.email);
  await comeAs(GUEST.email, link);
  await expect(guest.getByText("did not confirm your email address")).toBeVisible();
  provider.unverified.clear();
  await comeAs(GUEST.email, link);
  await expect(button(guest, "Account: Name from the provider")).toBeVisible();
  await comeAs(GUEST.email, `${herald.url}/problems`);
  await expect(guest).toHaveURL(`${herald.url}/problems`);

  provider.claims.set("recreated", { email: GUEST.email, email_verified: true });
  await comeAs("recreated");
  await expect(guest.getByText("linked to a different single sign-on account")).toBeVisible();
  const { output } = await runHerald(["user", "relink", GUEST.email], { DATA_DIR: herald.dataDir });
  expect(output).toContain(`Unlinked ${GUEST.email}`);
  await comeAs("recreated");
  await expectSignedIn(guest);
});

test("one build works over plain HTTP, and then behind a TLS proxy on another port", async ({ browser, closing }) => {
  const mail = await closing(startMailServer());
  const plain = await closing(start({ env: { SMTP_URL: mail.url } }));
  const proxy = await closing(startTlsProxy(plain.port));
  const page = await closing(anotherPage(browser));
  const sessionCookie = async (url: string) =>
    (await page.context().cookies(url)).find(({ name }) => name.endsWith("session-token"));
  await setUp(page, plain);
  expect(await sessionCookie(plain.url)).toMatchObject({ secure: false, httpOnly: true, sameSite: "Lax" });
  const post = async (url: string, data: object) => (await page.request.post(url, { data })).json();
  const made = await post(`${plain.url}/api/v1/connections`, { provider: "coldmail", name: "Mailboxes" });
  expect(new URL(made.webhookUrl).origin).toBe(plain.url);
  expect((await page.goto(plain.url))!.headers()).not.toHaveProperty("strict-transport-security");
  await page.goto("about:blank");
  await plain.stop();

  const env = { SMTP_URL: mail.url, APP_URL: proxy.url, TRUSTED_PROXIES: "127.0.0.1/32" };
  await closing(start({ port: plain.port, dataDir: plain.dataDir, env }));
  const complaints = watchConsole(page);
  const arrival = await page.goto(`${proxy.url}/connections/${made.id}`);
  expect(arrival!.headers()).toMatchObject({
    "strict-transport-security": expect.stringContaining("max-age"),
    "content-security-policy": expect.stringMatching(/^default-src 'none'; script-src 'nonce-[^']+' 'strict-dynamic';/),
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
  });
  await submitSignIn(page);
  await expect(page).toHaveURL(`${proxy.url}/connections/${made.id}`);
  expect(await sessionCookie(proxy.url)).toMatchObject({
    secure: true,
    httpOnly: true,
    name: expect.stringMatching(/^__Secure-/),
  });
  expect((await page.context().cookies(proxy.url)).filter(({ secure }) => !secure)).toEqual([]);
  const webhookUrl = made.webhookUrl.replace(plain.url, proxy.url);
  await expect(page.getByText(webhookUrl).first()).toBeVisible();

  const team = { kind: "email", name: "Team", config: { to: ["team@example.com"] } };
  await post(`${proxy.url}/api/v1/destinations`, team);
  const provider = await request.newContext({ ignoreHTTPSErrors: true });
  const payload = (await closing(startStandIn.coldmail())).payloadFor("domain.renewal.failed", {
    domain: "shop.example",
  });
  expect((await provider.post(webhookUrl, { data: payload })).status()).toBe(200);
  await provider.dispose();
  // Without a reload, so the live stream came through the proxy too.
  await expect(page.getByText(/shop\.example failed/).first()).toBeVisible();
  await expect.poll(() => mail.messages.length).toBe(1);
  await invite(page, proxy.url, GUEST.email, "member");
  await signOut(page);
  await open(page, `${proxy.url}/forgot-password`);
  await page.getByLabel("Email").fill(OWNER.email);
  await button(page, "Send link").click();
  await expect.poll(() => mail.messages.length).toBe(3);
  for (const { text, html } of mail.messages) {
    const origins = `${text} ${html}`.match(/https?:\/\/[^\s/"]+/g);
    expect(new Set(origins)).toEqual(new Set([proxy.url]));
  }
  await open(page, linkIn(mail.messages[2]!.text));
  await page.getByLabel("New password").fill("chosen behind the proxy");
  await button(page, "Save password").click();
  await expectSignedIn(page);
  await open(page, linkIn(mail.messages[2]!.text));
  await expect(heading(page, "This link no longer works")).toBeVisible();
  expect(complaints.filter((text) => /Content Security Policy|Mixed Content/i.test(text))).toEqual([]);
});
