import { z } from "zod";
import { sessionSchema } from "@/lib/auth/sessions/schemas";
import { passwordInput } from "@/lib/shared/model/passwords";
import { defineEndpoint } from "../endpoint";
import { countReply, emailInput, instant, okReply, pageOf, text } from "@/lib/shared/schemas";

const tag = "Account";
const own = { tag, access: "user" } as const;
const code = text(100).min(1, "Required.");
const currentPassword = z
  .string("Must be text.")
  .max(500, "Must be at most 500 characters.")
  .optional()
  .describe("Someone with no password leaves it out, and must have signed in within the last ten minutes.");
const recoveryCodes = z.object({ recoveryCodes: z.array(z.string()).describe("Shown only once. Each works once.") });

export const renameMe = defineEndpoint({
  ...own,
  method: "PATCH",
  path: "/api/v1/me",
  summary: "Change your name",
  body: z.object({ name: text(100).describe("When blank, your email address is shown.") }),
  response: okReply,
});

export const getSecurity = defineEndpoint({
  ...own,
  method: "GET",
  path: "/api/v1/me/security",
  summary: "How your account is protected",
  response: z.object({ hasPassword: z.boolean(), totpEnabledAt: instant.nullable(), recoveryCodesLeft: z.number() }),
});

export const changePassword = defineEndpoint({
  ...own,
  method: "PUT",
  path: "/api/v1/me/password",
  summary: "Change your password",
  description: "Signs your other browsers out.",
  body: z.object({ currentPassword, password: passwordInput }),
  response: okReply,
});

export const beginTotp = defineEndpoint({
  ...own,
  method: "POST",
  path: "/api/v1/me/totp",
  summary: "Start setting up two-step sign-in",
  body: z.object({ currentPassword }),
  response: z.object({ secret: z.string().describe("In Base32."), uri: z.string().describe("For a QR code.") }),
});

export const confirmTotp = defineEndpoint({
  ...own,
  method: "POST",
  path: "/api/v1/me/totp/confirm",
  summary: "Turn two-step sign-in on, with a first code",
  description: "Signs your other browsers out.",
  body: z.object({ code }),
  response: recoveryCodes,
});

export const disableTotp = defineEndpoint({
  ...own,
  method: "POST",
  path: "/api/v1/me/totp/disable",
  summary: "Turn two-step sign-in off",
  body: z.object({ currentPassword, code }),
  response: okReply,
});

export const renewRecoveryCodes = defineEndpoint({
  ...own,
  method: "POST",
  path: "/api/v1/me/totp/recovery-codes",
  summary: "Replace your recovery codes",
  body: z.object({ currentPassword, code }),
  response: recoveryCodes,
});

export const listSessions = defineEndpoint({
  ...own,
  method: "GET",
  path: "/api/v1/me/sessions",
  summary: "List your signed-in browsers",
  description: "A person has at most 100. Another sign-in ends the one that was used least recently.",
  response: pageOf(sessionSchema),
});

export const endOtherSessions = defineEndpoint({
  ...own,
  method: "DELETE",
  path: "/api/v1/me/sessions",
  summary: "Sign out every browser but this one",
  response: countReply,
});

export const endSession = defineEndpoint({
  ...own,
  method: "DELETE",
  path: "/api/v1/me/sessions/{id}",
  summary: "Sign a browser out",
  response: okReply,
});

export const requestPasswordReset = defineEndpoint({
  tag,
  access: "public",
  method: "POST",
  path: "/api/v1/password-reset",
  summary: "Ask for a link to reset a password",
  description: "The reply is the same whether or not the address has an account.",
  body: z.object({ email: emailInput }),
  response: okReply,
  status: 202,
});

export const resetPassword = defineEndpoint({
  tag,
  access: "public",
  method: "POST",
  path: "/api/v1/password-reset/confirm",
  summary: "Choose a new password, with the token from the link",
  description: "Signs every browser out. Two-step sign-in stays on.",
  body: z.object({ token: text(200), password: passwordInput }),
  response: z.object({ email: z.string() }),
});
