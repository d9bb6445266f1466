import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { unlinkEveryone, unlinkIdentity } from "@/lib/auth/sign-in/sso-links";
import { db, pool } from "@/lib/infra/db/database";
import { applySettings, parseSettings } from "@/lib/infra/runtime/settings";
import { log } from "@/lib/infra/runtime/log";
import type { Client } from "../../support/client";
import { startIdentityProvider } from "../../support/identity-provider";
import {
  auditOf,
  mailServer,
  PASSWORD,
  settingsForTest,
  statusOf,
  tokenIn,
  turnOnTotp,
  usePeople,
  withPassword,
} from "./support";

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

const signedInAs = async (login: string) => (await (await travel(login)).browser.get("/me")).user.id;

describe("a password that someone else may have chosen", () => {
  const askForReset = (email: string) => herald.nobody.post("/password-reset", { email });
  const reset = (token: string) => herald.nobody.call("POST", "/password-reset/confirm", { token, password: PASSWORD });

  async function resetToken(email: string, mail: Awaited<ReturnType<typeof mailServer>>) {
    const before = mail.messages.length;
    await askForReset(email);
    await expect.poll(() => mail.messages.length).toBe(before + 1);
    return tokenIn(mail.messages.at(-1));
  }

  /** An admin invites an unused address, accepts, and saves a mail server from the new account. */
  async function takeAddress(admin: Client, email: string) {
    const { url } = await admin.post("/invitations", { email, role: "admin" });
    await herald.nobody.post("/invitations/accept", { token: tokenIn(url), password: PASSWORD });
    const browser = herald.browser();
    await browser.signIn(email);
    return { browser, mail: await mailServer(browser) };
  }

  it("is removed although it was reset through a workspace's mail server", async () => {
    const [ws, email] = [await herald.workspace(), "later-owner@example.com"];
    const { browser, mail } = await takeAddress(await ws.as("admin"), email);
    expect((await reset(await resetToken(email, mail))).status).toBe(200);
    await browser.signIn(email);
    await browser.delete(`/me/memberships/${ws.id}`);
    await ws.post("/invitations", { email, role: "owner" });
    expect((await (await travel(email)).browser.get("/me")).workspace.role).toBe("owner");
    expect(await statusOf(browser)).toBe(401);
    expect(await browser.signIn(email)).toContain("wrong");
  });

  it("cannot come back through a reset link or a mail server from before", async () => {
    const [ws, email] = [await herald.workspace(), "kept-link@example.com"];
    const { mail } = await takeAddress(ws, email);
    const kept = await resetToken(email, mail);
    await travel(email);
    expect.soft((await reset(kept)).status).toBe(404);
    await askForReset(email);
    await expect.poll(async () => (await auditOf(ws.id, "account.reset")).at(-1)).toContain("No link was sent");
  });

  it("cannot come back through an earlier mail server after the address's holder has reset it", async () => {
    const [ws, email] = [await herald.workspace(), "passed-on@example.com"];
    const { mail } = await takeAddress(ws, email);
    await reset(await resetToken(email, mail));
    await askForReset(email);
    await expect.poll(async () => (await auditOf(ws.id, "account.reset")).at(-1)).toContain("No link was sent");
  });

  it("does not follow a member from one owner's workspace into another", async () => {
    const [ws, other] = [await herald.workspace(), await herald.workspace()];
    const [{ email }, mail] = [await ws.as("member"), await mailServer(ws)];
    await travel(email);
    await reset(await resetToken(email, mail));
    const kept = await resetToken(email, mail);
    await other.post("/invitations", { email, role: "owner" });
    await travel(email);
    expect.soft(await herald.browser().signIn(email)).toContain("wrong");
    expect((await reset(kept)).status).toBe(404);
  });

  it("is not set by a link from before the account joined another workspace", async () => {
    const [ws, other] = [await herald.workspace(), await herald.workspace()];
    const member = await ws.as("member");
    const kept = await resetToken(member.email, await mailServer(ws));
    const { url } = await other.post("/invitations", { email: member.email, role: "owner" });
    await member.post("/invitations/accept", { token: tokenIn(url) });
    expect((await reset(kept)).status).toBe(404);
  });

  it("is removed although release 0.1.0 took its reset as proof", async () => {
    const [ws, email] = [await herald.workspace(), "proven-too-easily@example.com"];
    const { mail } = await takeAddress(ws, email);
    await reset(await resetToken(email, mail));
    await db().user.update({ where: { email }, data: { unproven: false, recoveredAt: null } });
    await withPassword(ws);
    await askForReset(ws.email);
    await expect.poll(async () => (await auditOf(ws.id, "account.reset")).at(-1)).toContain("No link was sent");

    const migration = readFileSync("prisma/migrations/20261221174600_sso_identities/migration.sql", "utf8");
    await pool().query(migration.slice(migration.indexOf("UPDATE")));
    expect(await herald.browser().signIn(email)).toBeNull();
    for (const login of [email, ws.email]) await travel(login);
    expect(await herald.browser().signIn(email)).toContain("wrong");
    expect(await herald.browser().signIn(ws.email)).toBeNull();
  });

  it("stays once it was reset through the operator's mail server", async () => {
    const [ws, email] = [await herald.workspace(), "proven@example.com"];
    await takeAddress(ws, email);
    await reset(await resetToken(email, await mailServer()));
    await travel(email);
    expect(await herald.browser().signIn(email)).toBeNull();
  });

  it("stays when a proven owner resets it through their own mail server", async () => {
    const ws = await herald.workspace();
    await reset(await resetToken(ws.email, await mailServer(ws)));
    await travel(ws.email);
    expect(await herald.browser().signIn(ws.email)).toBeNull();
  });
});

describe("providers that differ", () => {
  async function anotherProvider(options?: Parameters<typeof startIdentityProvider>[1]) {
    const other = await startIdentityProvider(herald.url, options);
    onTestFinished(() => other.close());
    settingsForTest(other.env);
    return other;
  }

  it("may confirm an address with xms_edov in the ID token", async () => {
    const { claims } = await anotherProvider({ inIdToken: true });
    const { email, userId } = await herald.workspace();
    claims.set("unconfirmed", { email, xms_edov: false }).set("confirmed", { email, xms_edov: true });
    expect((await travel("unconfirmed")).error).toBe("unverified");
    expect(await signedInAs("confirmed")).toBe(userId);
  });

  it.each([[["ES256"]], [["ES256", "RS256"]]] as const)("may sign with the first of %j", async (algorithms) => {
    await anotherProvider({ algorithms: [...algorithms] });
    const { email, userId } = await herald.workspace();
    expect(await signedInAs(email)).toBe(userId);
  });

  it.each([{ email_verified: false }, {}])("are trusted with %j only if the operator says so", async (claim) => {
    const warn = vi.spyOn(log, "warn");
    onTestFinished(() => warn.mockRestore());
    const { id, email, userId } = await herald.workspace();
    provider.claims.set(email, { email, ...claim });
    expect((await travel(email)).error).toBe("unverified");
    expect(warn).toHaveBeenCalledWith(
      expect.objectContaining({ reason: "unverified", email }),
      expect.stringContaining("OIDC_TRUST_EMAIL"),
    );
    expect(await auditOf(id, "session.refused")).toEqual([expect.stringContaining("did not confirm")]);
    settingsForTest({ OIDC_TRUST_EMAIL: "true" });
    expect(await signedInAs(email)).toBe(userId);
  });

  it("are told apart from one that sends no address", async () => {
    provider.claims.set("nameless", {});
    expect((await travel("nameless")).error).toBe("no_email");
  });

  it("do not share identities, even with the same subject and address", async () => {
    const { email, userId } = await herald.workspace();
    await travel(email);
    await anotherProvider();
    expect((await travel(email)).error).toBe("other_identity");
    await unlinkEveryone();
    expect(await signedInAs(email)).toBe(userId);
  });
});

describe("a linked identity", () => {
  it("keeps out another one with its address, until the operator relinks", async () => {
    const ws = await withPassword(await herald.workspace());
    await travel(ws.email);
    provider.claims.set("successor", { email: ws.email, email_verified: true });
    const { browser, error } = await travel("successor");
    expect([error, await statusOf(browser)]).toEqual(["other_identity", 401]);
    expect(await auditOf(ws.id, "session.refused")).toEqual([expect.stringContaining("another identity")]);

    await unlinkIdentity(ws.userId);
    expect(await statusOf(ws)).toBe(401);
    expect(await signedInAs("successor")).toBe(ws.userId);
    expect((await travel(ws.email)).error).toBe("other_identity");
    expect(await herald.browser().signIn(ws.email)).toContain("wrong");
  });

  it("keeps its account under a new address, and takes no invitation to the old one", async () => {
    const [ws, other] = [await herald.workspace(), await herald.workspace()];
    await travel(ws.email);
    provider.claims.set(ws.email, { email: other.email, email_verified: true });
    await other.post("/invitations", { email: ws.email });
    const me = await (await travel(ws.email)).browser.get("/me");
    expect([me.user.id, me.workspaces.length]).toEqual([ws.userId, 1]);
  });

  it("is made only with the code of someone who uses two-step sign-in", async () => {
    const ws = await withPassword(await herald.workspace());
    const { recoveryCodes } = await turnOnTotp(ws);
    provider.claims.set("rival", { email: ws.email, email_verified: true });
    const [rival, own] = [await travel("rival"), await travel(ws.email)];
    const finish = ({ browser, at }: typeof own, code: string) =>
      browser.present({ ticket: at.searchParams.get("ticket")!, code });
    expect(await finish(own, recoveryCodes[0])).toBeNull();
    expect(await finish(rival, recoveryCodes[1])).toContain("different single sign-on");
  });
});
