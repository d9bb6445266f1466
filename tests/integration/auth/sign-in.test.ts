import { describe, expect, it, vi } from "vitest";
import { LIMITS, networkOf } from "@/lib/auth/rate-limits";
import { localPath } from "@/lib/shared/return-path";
import { startSession } from "@/lib/auth/sessions/sessions";
import { db } from "@/lib/infra/db/database";
import { applySettings } from "@/lib/infra/runtime/settings";
import { auditOf, PASSWORD, settingsForTest, statusOf, usePeople, withPassword } from "./support";

const herald = usePeople();
const WRONG = "That email address or password is wrong.";
const FIREFOX = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";

const owner = async () => withPassword(await herald.workspace());

describe("signing in", () => {
  it("takes the address in any case, and is audited", async () => {
    const ws = await owner();
    const browser = herald.browser({ "user-agent": FIREFOX });
    expect(await browser.signIn(` ${ws.email.toUpperCase()} `)).toBeNull();
    expect((await browser.get("/me")).user.id).toBe(ws.userId);
    expect((await browser.get("/api/auth/session")).user.email).toBe(ws.email);
    expect(await auditOf(ws.id, "session")).toEqual(["Signed in with a password: Firefox on Linux"]);
  });

  it("answers a wrong password, an unknown address and an account with no password alike", async () => {
    const ws = await owner();
    const browser = herald.browser();
    for (const email of [ws.email, "nobody@example.com", (await ws.as("member")).email, "nul\0@example.com"])
      expect(await browser.signIn(email, "not the password")).toBe(WRONG);
    expect(await statusOf(browser)).toBe(401);
    await expect.poll(() => auditOf(ws.id, "session.refused")).toContain(`Gave a wrong password for ${ws.email}`);
  });

  it("takes its own address from APP_URL, and never sends the browser to another", async () => {
    const ws = await owner();
    const browser = herald.browser({ "x-forwarded-host": "other.example", "x-forwarded-proto": "https" });
    const fields = { email: ws.email, password: PASSWORD, callbackUrl: "https://other.example/" };
    expect((await browser.submit("callback/credentials", fields)).origin).toBe(herald.url);
    for (const outside of ["//other.example", "/\\other.example", "/.//other.example", "https://other.example"])
      expect(localPath(outside)).toBe("/");
    expect(localPath("/inbox?event=evt_1")).toBe("/inbox?event=evt_1");
  });

  it("refuses a form from another site, one without its token, and one that is too large", async () => {
    const ws = await owner();
    const form = { "content-type": "application/x-www-form-urlencoded" };
    const post = (body: string, headers = {}) =>
      herald.nobody.call("POST", "/api/auth/callback/credentials", body, { ...form, ...headers });
    const right = String(new URLSearchParams({ email: ws.email, password: PASSWORD }));
    expect((await post(right, { origin: "https://other.example" })).status).toBe(403);
    expect((await post(right)).headers.get("location")).toContain("csrf=true");
    expect((await post(`${right}&padding=${"x".repeat(20_000)}`)).status).toBe(413);
    expect(await auditOf(ws.id, "session")).toEqual([]);
  });

  it("gives no session for a password that was changed while it was being checked", async () => {
    const ws = await owner();
    const checked = await db().user.findUniqueOrThrow({ where: { id: ws.userId } });
    await ws.put("/me/password", { currentPassword: PASSWORD, password: "another long password" });
    await expect(startSession(checked, new Headers(), "late")).rejects.toThrow("has just changed");
  });
});

describe("the limit on guesses", () => {
  const { points } = LIMITS.password;

  it.each(["exists", "does not exist"])("holds against parallel guesses at an account that %s", async (kind) => {
    const email = kind === "exists" ? (await owner()).email : "nobody@example.com";
    const guesses = Array.from({ length: points + 5 }, () => herald.browser().signIn(email, "a guess"));
    const refusals = await Promise.all(guesses);
    expect(refusals.filter((refusal) => refusal === WRONG)).toHaveLength(points);
    expect(await herald.browser().signIn(email)).toMatch(/^Too many attempts\. Try again in 1\d minutes\.$/);
  });

  it("does not lock the person out from another network, and ends with time", async () => {
    settingsForTest({ TRUSTED_PROXIES: "127.0.0.1/32" });
    const { email } = await owner();
    const from = (address: string) => herald.browser({ "x-forwarded-for": address });
    for (let guess = 0; guess < points; guess++) await from(`2001:db8::${guess + 1}`).signIn(email, "a guess");
    expect(await from("2001:db8::ffff").signIn(email)).toContain("Too many");
    expect(await from("192.0.2.7").signIn(email)).toBeNull();
    await db().rateLimit.updateMany({ data: { expire: 1 } });
    expect(await from("2001:db8::1").signIn(email)).toBeNull();
    expect(networkOf("192.0.2.7")).not.toBe(networkOf("192.0.2.8"));
  });

  it("does not count sign-ins that succeed", async () => {
    const { email } = await owner();
    for (let round = 0; round <= points; round++) expect(await herald.browser().signIn(email)).toBeNull();
  });
});

describe("signed-in browsers", () => {
  it("are listed, and each can be signed out by its own person only", async () => {
    const ws = await owner();
    const laptop = herald.browser({ "user-agent": FIREFOX });
    await laptop.signIn(ws.email);
    const [current, other] = await ws.list("/me/sessions");
    expect(current).toMatchObject({ id: ws.sessionId, current: true });
    expect(other).toMatchObject({ browser: "Firefox on Linux", address: "127.0.0.1", current: false });
    expect((await (await ws.as("owner")).call("DELETE", `/me/sessions/${other.id}`)).status).toBe(404);
    expect(await statusOf(laptop)).toBe(200);
    await ws.delete(`/me/sessions/${other.id}`);
    expect(await statusOf(laptop)).toBe(401);
    await laptop.signIn(ws.email);
    expect(await ws.delete("/me/sessions")).toEqual({ count: 1 });
    expect([await statusOf(laptop), await statusOf(ws)]).toEqual([401, 200]);
  });

  it("cannot be brought back with a copy of the cookie after signing out", async () => {
    const browser = herald.browser();
    await browser.signIn((await owner()).email);
    const copy = herald.browser({ ...browser.headers });
    expect(await statusOf(copy)).toBe(200);
    await browser.submit("signout");
    expect(await statusOf(copy)).toBe(401);
  });
});

describe("the next request and an open live stream", () => {
  it.each(["a new password", "a revoked browser", "a removal"])("are both cut off by %s", async (cause) => {
    const ws = await herald.workspace();
    const member = await withPassword(await ws.as("member"));
    const browser = herald.browser();
    await browser.signIn(member.email);
    // With no heartbeat, only the change itself can end the stream.
    vi.useFakeTimers({ toFake: ["setInterval"] });
    const stream = await browser.visit("/api/v1/live").finally(() => vi.useRealTimers());
    expect(stream.status).toBe(200);
    if (cause === "a removal") await ws.delete(`/members/${member.userId}`);
    else if (cause === "a revoked browser") await member.delete("/me/sessions");
    else await member.put("/me/password", { currentPassword: PASSWORD, password: "another long password" });
    expect(await statusOf(browser, "/events")).toBe(cause === "a removal" ? 403 : 401);
    await expect(stream.text()).resolves.toContain("data: events");
  });
});

describe("several installations on one host", () => {
  // Browsers keep cookies by host and not by port. Another key makes this server another installation.
  const other = { SECRET_KEY: "the key of another installation" };

  it("do not sign each other out", async () => {
    const [{ email }, browser] = [await owner(), herald.browser()];
    const first = { SECRET_KEY: process.env.SECRET_KEY! };
    await browser.signIn(email);
    settingsForTest(other);
    await browser.visit("/api/auth/session");
    expect(await statusOf(browser)).toBe(401);
    await browser.signIn(email);
    applySettings(first);
    expect(await statusOf(browser)).toBe(200);
    await browser.submit("signout");
    expect(await statusOf(browser)).toBe(401);
    applySettings(other);
    expect(await statusOf(browser)).toBe(200);
  });

  it("keep next-auth's cookie name, and the sessions under it, unless they need another", async () => {
    const [{ email }, browser, later] = [await owner(), herald.browser(), herald.browser()];
    await browser.signIn(email);
    expect(browser.headers.cookie).toMatch(/(^|; )next-auth\.session-token=/);
    settingsForTest({ COOKIE_PREFIX: "demo" });
    expect(await statusOf(browser)).toBe(200);
    await later.signIn(email);
    expect(later.headers.cookie!.match(/[\w.-]*session-token/g)).toEqual(["demo.next-auth.session-token"]);
    expect(await statusOf(later)).toBe(200);
  });
});
