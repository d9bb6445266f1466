import { startMailServer } from "@/lib/server/sandbox/mail-server";
import { expect, test, watchConsole } from "../support/browsing";
import { startHerald } from "../support/process";
import { OWNER, setUp, submitSignIn } from "../support/sign-in";
import { findPageFaults, DISPLAYS, emulateDisplay } from "../support/page-checks";
import { codeFor } from "../support/totp";

const GUEST = {
  email: "someone.with.a.rather.long.address@subsidiary.example.com",
  password: "a password of their own",
};

test("the pages on the way into a workspace are accessible on every display", async ({ page, browser, closing }) => {
  const mail = await closing(startMailServer());
  const herald = await startHerald({ env: { SMTP_URL: mail.url } });
  await closing(Promise.resolve({ close: herald.dispose }));
  const guest = await closing(browser.newPage());
  const complaints = watchConsole(guest);
  const button = (name) => guest.getByRole("button", { name, exact: true });
  const asOwner = async (method, path, data) => {
    const reply = await page.request.fetch(`${herald.url}/api/v1${path}`, { method, data });
    await expect(reply).toBeOK();
    return reply.json();
  };

  async function expectAccessible(title) {
    await expect(guest.getByRole("heading", { level: 1 })).toHaveText(title);
    // Buttons are off, and so not judged, until the page's script has run.
    await expect(guest.locator("button:disabled")).toHaveCount(0);
    for (const [name, display] of Object.entries(DISPLAYS)) {
      await emulateDisplay(guest, display);
      expect.soft(await findPageFaults(guest), `${title}, ${name}`).toEqual([]);
    }
  }

  await guest.goto(`${herald.url}/setup`);
  await expectAccessible("Set up Herald");
  await setUp(page, herald);

  await guest.goto((await asOwner("POST", "/invitations", { email: GUEST.email, role: "member" })).url);
  await expectAccessible("Join Test reseller");
  await guest.getByLabel("Password").fill(GUEST.password);
  await button("Join workspace").click();
  await guest.waitForURL(`${herald.url}/`);
  const me = await (await guest.request.get(`${herald.url}/api/v1/me`)).json();
  // An open page would follow the changes below by itself, and race this test's own steps.
  await guest.goto("about:blank");

  const owners = await asOwner("POST", "/me/totp", { currentPassword: OWNER.password });
  await asOwner("POST", "/me/totp/confirm", { code: codeFor(owners.secret) });
  await asOwner("PUT", "/workspace/two-step", { required: true });
  await guest.goto(herald.url);
  await expectAccessible("Test reseller requires two-step sign-in");
  await guest.getByLabel("Current password").fill(GUEST.password);
  await button("Continue").click();
  const secret = await guest.locator("form code").innerText();
  await expectAccessible("Test reseller requires two-step sign-in");
  await guest.getByLabel("Code from the app").fill(codeFor(secret));
  await button("Turn on").click();
  await expect(button("I saved them")).toBeVisible();
  await expectAccessible("Test reseller requires two-step sign-in");

  await asOwner("DELETE", `/members/${me.user.id}`);
  await guest.goto(herald.url);
  await expectAccessible("You are not in a workspace");

  await guest.context().clearCookies();
  await guest.goto(`${herald.url}/sign-in`);
  await button("Sign in").click();
  await expect(guest.getByText("Enter your email address and your password.")).toBeVisible();
  await expectAccessible("Sign in to Herald");
  await submitSignIn(guest, GUEST);
  await expectAccessible("One more step");

  await guest.goto(`${herald.url}/forgot-password`);
  await expectAccessible("Reset your password");
  await guest.getByLabel("Email").fill(OWNER.email);
  await button("Send link").click();
  await expectAccessible("Check your email");
  const link = () => mail.messages.map(({ text }) => /\S+\/reset-password\S+/.exec(text)?.[0]).find(Boolean);
  await expect.poll(link).toBeTruthy();
  await guest.goto(link());
  await expectAccessible("Choose a new password");
  await guest.goto(`${herald.url}/reset-password?token=used-up`);
  await expectAccessible("This link no longer works");

  // next-auth asks for the code with a 401, and the browser logs every such answer.
  expect(complaints.filter((text) => !/\/sign-in: Failed to load resource: .* 401/.test(text))).toEqual([]);
});
