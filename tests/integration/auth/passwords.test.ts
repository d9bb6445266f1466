import { describe, expect, it } from "vitest";
import { LIMITS } from "@/lib/auth/rate-limits";
import { db } from "@/lib/infra/db/database";
import { auditOf, mailServer, PASSWORD, statusOf, tokenIn, turnOnTotp, usePeople, withPassword } from "./support";

const herald = usePeople();
const NEW = "another long password";

const ask = (email: string) => herald.nobody.call("POST", "/password-reset", { email });
const confirm = (token: string, password = NEW) =>
  herald.nobody.call("POST", "/password-reset/confirm", { token, password });

describe("changing a password", () => {
  it("needs the current one, and keeps this browser signed in", async () => {
    const ws = await withPassword(await herald.workspace());
    const change = (currentPassword: string, password: string) =>
      ws.call("PUT", "/me/password", { currentPassword, password });
    expect((await change("a guess", NEW)).body.error.fields).toEqual({ currentPassword: "That is not your password." });
    expect((await change(PASSWORD, "short")).body.error.fields.password).toContain("at least 10");
    expect((await change(PASSWORD, NEW)).status).toBe(200);
    expect(await statusOf(ws)).toBe(200);
    expect(await herald.browser().signIn(ws.email, PASSWORD)).toContain("wrong");
    expect(await herald.browser().signIn(ws.email, NEW)).toBeNull();
    expect(await auditOf(ws.id, "account")).toEqual(["Changed their password"]);
  });

  it("needs a recent sign-in from someone who has none", async () => {
    const ws = await herald.workspace();
    const signedIn = (createdAt: Date) => db().session.update({ where: { id: ws.sessionId }, data: { createdAt } });
    await signedIn(new Date(0));
    expect((await ws.call("PUT", "/me/password", { password: NEW })).status).toBe(409);
    await signedIn(new Date());
    await ws.put("/me/password", { password: NEW });
    expect(await herald.browser().signIn(ws.email, NEW)).toBeNull();
  });
});

describe("a reset link", () => {
  it("works once, signs everyone out and leaves two-step sign-in on", async () => {
    const mail = await mailServer();
    const ws = await withPassword(await herald.workspace());
    const { recoveryCodes } = await turnOnTotp(ws);
    await ask(ws.email);
    await expect.poll(() => mail.messages.length).toBe(1);
    expect(mail.messages[0]!.recipients).toEqual([ws.email]);
    expect(mail.messages[0]!.text).toContain(`${herald.url}/reset-password?token=`);
    const token = tokenIn(mail.messages[0]);
    expect((await confirm(token, "short")).status).toBe(422);
    const replies = await Promise.all([confirm(token), confirm(token)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 404]);
    expect(await statusOf(ws)).toBe(401);
    expect(await herald.browser().signIn(ws.email, NEW)).toContain("Enter the code");
    expect(await herald.browser().signIn(ws.email, NEW, recoveryCodes[0])).toBeNull();
  });

  it.each(["an hour passes", "the password is changed"])("dies when %s", async (cause) => {
    const mail = await mailServer();
    const ws = await withPassword(await herald.workspace());
    await ask(ws.email);
    await expect.poll(() => mail.messages.length).toBe(1);
    if (cause === "an hour passes")
      await db().user.update({ where: { id: ws.userId }, data: { resetExpiresAt: new Date() } });
    else await ws.put("/me/password", { currentPassword: PASSWORD, password: NEW });
    expect((await confirm(tokenIn(mail.messages[0]))).status).toBe(404);
  });

  it("is asked for with the same answers and the same limit, whether or not the account exists", async () => {
    const mail = await mailServer();
    const { email } = await herald.workspace();
    mail.refusals.set(email, 550);
    for (let round = 0; round <= LIMITS.resetsOfAccount.points; round++) {
      const [known, unknown] = [await ask(email), await ask("nobody@example.com")];
      expect(known.status).toBe(round < LIMITS.resetsOfAccount.points ? 202 : 429);
      expect([unknown.status, unknown.body.error?.code]).toEqual([known.status, known.body.error?.code]);
    }
  });

  it("cannot be guessed at without end", async () => {
    for (let guess = 0; guess < LIMITS.network.points; guess++) expect((await confirm("a guess")).status).toBe(404);
    const refused = await confirm("a guess");
    expect(refused.status).toBe(429);
    expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
  });

  it("goes through a workspace's mail server that its owner saved", async () => {
    const ws = await herald.workspace();
    const mail = await mailServer(ws);
    const member = await ws.as("member");
    await ask(member.email);
    await expect.poll(() => mail.messages.map(({ recipients }) => recipients)).toEqual([[member.email]]);
  });

  it.each(["a write key", "an admin", "the owner of only one of the person's workspaces"])(
    "never goes through a mail server saved by %s",
    async (saver) => {
      const [ws, other] = [await herald.workspace(), await herald.workspace()];
      await mailServer(ws);
      const own = saver === "a write key" ? await ws.key("write") : saver === "an admin" ? await ws.as("admin") : ws;
      const mail = await mailServer(own);
      if (own === ws)
        await db().membership.create({ data: { workspaceId: ws.id, userId: other.userId, role: "viewer" } });
      await ask(own === ws ? other.email : ws.email);
      await expect.poll(() => auditOf(ws.id, "account.reset")).toEqual([expect.stringContaining("No link was sent")]);
      expect(mail.messages).toEqual([]);
    },
  );
});
