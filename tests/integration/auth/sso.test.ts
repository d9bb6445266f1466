import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { db } from "@/lib/infra/db/database";
import { applySettings, parseSettings } from "@/lib/infra/runtime/settings";
import { startIdentityProvider } from "../../support/identity-provider";
import { auditOf, PASSWORD, settingsForTest, statusOf, tokenIn, turnOnTotp, usePeople, withPassword } from "./support";

const herald = usePeople();
let provider: Awaited<ReturnType<typeof startIdentityProvider>>;

beforeAll(async () => {
  provider = await startIdentityProvider(herald.url);
  applySettings(provider.env);
});
afterAll(() => provider.close());

/** Follows redirects through the provider, until `stop` or else one of Herald's pages. */
async function travel(login: string, stop = /^$/) {
  const browser = herald.browser();
  let at = await browser.submit("signin/oidc");
  while ((at.origin !== herald.url || at.pathname.startsWith("/api/")) && !stop.test(at.pathname)) {
    if (at.pathname.startsWith("/interaction/")) at.searchParams.set("login", login);
    at = new URL((await browser.visit(at)).headers.get("location")!, at);
  }
  return { browser, at, error: at.searchParams.get("error") };
}

describe("single sign-on", () => {
  it("admits an invited person, with the invitation's role", async () => {
    const ws = await herald.workspace();
    await ws.post("/invitations", { email: "invited@example.com", role: "admin" });
    const { browser } = await travel("Invited@Example.com");
    expect(await browser.get("/me")).toMatchObject({
      user: { email: "invited@example.com", name: "Name from the provider" },
      workspace: { id: ws.id, role: "admin" },
    });
    expect(await ws.list("/invitations")).toEqual([]);
    expect(await auditOf(ws.id, "session")).toEqual([expect.stringContaining("by single sign-on")]);
  });

  it("admits a member, who keeps their password, until they are removed", async () => {
    const ws = await herald.workspace();
    const member = await withPassword(await ws.as("member"));
    expect((await (await travel(member.email)).browser.get("/me")).user.id).toBe(member.userId);
    expect(await herald.browser().signIn(member.email)).toBeNull();
    await ws.delete(`/members/${member.userId}`);
    expect((await travel(member.email)).error).toBe("uninvited");
  });

  it("refuses a stranger, an expired invitation and an address that is not verified", async () => {
    const ws = await herald.workspace();
    const { id } = await ws.post("/invitations", { email: "late@example.com" });
    await db().invitation.update({ where: { id }, data: { expiresAt: new Date() } });
    provider.unverified.add(ws.email);
    const refusals = { "stranger@example.com": "uninvited", "late@example.com": "uninvited", [ws.email]: "unverified" };
    for (const [email, refusal] of Object.entries(refusals)) {
      const { browser, error } = await travel(email);
      expect([error, await statusOf(browser)]).toEqual([refusal, 401]);
    }
    expect(await db().user.count({ where: { email: { in: Object.keys(refusals) } } })).toBe(1);
  });

  it("refuses an answer that was meant for another browser", async () => {
    const { at } = await travel((await herald.workspace()).email, /callback/);
    const other = herald.browser();
    await other.submit("signin/oidc");
    expect((await other.visit(at)).headers.get("location")).toContain("error=OAuthCallback");
    expect(await statusOf(other)).toBe(401);
  });

  it("still asks for the code of someone who uses two-step sign-in", async () => {
    const ws = await withPassword(await herald.workspace());
    const { recoveryCodes } = await turnOnTotp(ws);
    const { browser, at } = await travel(ws.email);
    const ticket = at.searchParams.get("ticket")!;
    expect(await browser.present({ ticket })).toContain("Enter the code");
    expect(await browser.present({ ticket: "made up", code: recoveryCodes[0] })).toContain("sign in again");
    expect(await statusOf(browser)).toBe(401);
    expect(await browser.present({ ticket, code: recoveryCodes[0] })).toBeNull();
    expect(await statusOf(browser)).toBe(200);
  });

  it("shuts out whoever took the address first, with an invitation of their own making", async () => {
    const [ws, other, email] = [await herald.workspace(), await herald.workspace(), "next-owner@example.com"];
    const { url } = await (await other.key("write")).post("/invitations", { email });
    await herald.nobody.post("/invitations/accept", { token: tokenIn(url), password: PASSWORD });
    const squatter = herald.browser();
    expect(await squatter.signIn(email)).toBeNull();
    await ws.post("/invitations", { email, role: "owner" });
    expect((await (await travel(email)).browser.get("/me")).workspaces).toHaveLength(2);
    expect(await statusOf(squatter)).toBe(401);
    expect(await squatter.signIn(email)).toContain("wrong");
  });

  it("under LOOPBACK_ONLY, does not contact a provider that the address guard refuses", async () => {
    // A new one, as the guard judges new connections and one to the other is still open.
    const refused = await startIdentityProvider(herald.url);
    onTestFinished(() => refused.close());
    settingsForTest({ ...refused.env, ALLOWED_PRIVATE_CIDRS: "" });
    expect((await travel("anyone@example.com")).error).toBe("failed");
    expect(refused.requests).toEqual([]);
  });

  it("needs all three of its settings", () => {
    expect(() => parseSettings({ ...provider.env, OIDC_CLIENT_SECRET: "" })).toThrow("together");
  });
});
