import { describe, expect, it } from "vitest";
import { LIMITS } from "@/lib/auth/rate-limits";
import { codeFor } from "../../support/totp";
import { auditOf, PASSWORD, statusOf, turnOnTotp, usePeople, withPassword } from "./support";

const herald = usePeople();
const REFUSED = "That code is wrong, or was already used.";

async function protectedOwner() {
  const ws = await withPassword(await herald.workspace());
  const signIn = (code: string) => herald.browser().signIn(ws.email, PASSWORD, code);
  return { ws, signIn, ...(await turnOnTotp(ws)) };
}

describe("two-step sign-in", () => {
  it("is on only after the password and a right code, and then signs other browsers out", async () => {
    const ws = await withPassword(await herald.workspace());
    expect((await ws.call("POST", "/me/totp", { currentPassword: "a guess" })).status).toBe(422);
    const { secret, uri } = await ws.post("/me/totp", { currentPassword: PASSWORD });
    expect(new URL(uri).searchParams.get("secret")).toBe(secret);
    expect((await ws.call("POST", "/me/totp/confirm", { code: codeFor(secret, 5) })).status).toBe(422);
    const other = herald.browser();
    expect(await other.signIn(ws.email)).toBeNull();
    await ws.post("/me/totp/confirm", { code: codeFor(secret) });
    expect(await statusOf(other)).toBe(401);
    expect(await other.signIn(ws.email)).toContain("Enter the code");
    expect(await statusOf(other)).toBe(401);
    expect((await ws.call("POST", "/me/totp", { currentPassword: PASSWORD })).status).toBe(409);
  });

  it("asks for no code before the password is right", async () => {
    const { ws, secret } = await protectedOwner();
    expect(await herald.browser().signIn(ws.email, "a guess", codeFor(secret, 1))).toContain("password is wrong");
  });

  it("accepts no code twice, even at the same moment", async () => {
    const { signIn, secret, used, recoveryCodes } = await protectedOwner();
    expect(await signIn(used)).toBe(REFUSED);
    for (const code of [codeFor(secret, 1), recoveryCodes[0]]) {
      const refusals = await Promise.all([signIn(code), signIn(code), signIn(code)]);
      expect(refusals.sort()).toEqual([REFUSED, REFUSED, null]);
    }
  });

  it("reads codes with spaces, without hyphens and in capitals", async () => {
    const { ws, signIn, secret, recoveryCodes } = await protectedOwner();
    expect(await signIn(codeFor(secret, 1).replace(/^.../, " $& "))).toBeNull();
    expect(await signIn(recoveryCodes[3].replaceAll("-", "").toUpperCase())).toBeNull();
    expect((await ws.get("/me/security")).recoveryCodesLeft).toBe(9);
    expect(await auditOf(ws.id, "account")).toEqual(["Turned two-step sign-in on", "Used a recovery code"]);
  });

  it("stops taking codes after too many wrong ones", async () => {
    const { signIn, secret, recoveryCodes } = await protectedOwner();
    for (let guess = 0; guess < LIMITS.code.points; guess++) expect(await signIn(codeFor(secret, 9))).toBe(REFUSED);
    expect(await signIn(recoveryCodes[0])).toContain("Too many attempts");
  });

  it("needs both steps to replace the recovery codes or to be turned off", async () => {
    const { ws, signIn, recoveryCodes: old } = await protectedOwner();
    for (const path of ["/me/totp/recovery-codes", "/me/totp/disable"]) {
      expect((await ws.call("POST", path, { currentPassword: "a guess", code: old[0] })).status).toBe(422);
      expect((await ws.call("POST", path, { currentPassword: PASSWORD, code: "a guess" })).status).toBe(422);
    }
    const { recoveryCodes } = await ws.post("/me/totp/recovery-codes", { currentPassword: PASSWORD, code: old[0] });
    expect(await signIn(old[1])).toBe(REFUSED);
    await ws.post("/me/totp/disable", { currentPassword: PASSWORD, code: recoveryCodes[0] });
    expect(await signIn("")).toBeNull();
  });
});

describe("a workspace that requires it", () => {
  it("is closed to a member until they set it up, but not to a key", async () => {
    const { ws } = await protectedOwner();
    const member = await withPassword(await ws.as("member"));
    await ws.put("/workspace/two-step", { required: true });
    expect((await member.call("GET", "/events")).body.error.code).toBe("totp_required");
    expect(await statusOf(await ws.key("read"), "/events")).toBe(200);
    await turnOnTotp(member);
    expect(await statusOf(member, "/events")).toBe(200);
  });

  it("takes an owner who uses it, and neither an admin nor a key can undo it", async () => {
    const ws = await withPassword(await herald.workspace());
    const admin = await withPassword(await ws.as("admin"));
    expect((await ws.call("PUT", "/workspace/two-step", { required: true })).status).toBe(409);
    await Promise.all([turnOnTotp(ws), turnOnTotp(admin)]);
    await ws.put("/workspace/two-step", { required: true });
    for (const other of [admin, await ws.key("write")]) {
      expect((await other.call("PUT", "/workspace/two-step", { required: false })).status).toBe(403);
      expect((await other.patch("/workspace", { requireTotp: false })).requireTotp).toBe(true);
    }
  });
});
