import { TOTP } from "otpauth";
import { clientWith, type Call } from "./client";

export interface Login {
  email: string;
  password: string;
}

function cookiesOf(reply: Response): string {
  return reply.headers
    .getSetCookie()
    .map((cookie) => cookie.split(";", 1).join())
    .join("; ");
}

/** An API key cannot change a person's account, so this signs in as a browser does. */
async function signIn(origin: string, login: Login): Promise<Call> {
  const form = await fetch(`${origin}/api/auth/csrf`);
  const { csrfToken } = (await form.json()) as { csrfToken: string };
  const session = await fetch(`${origin}/api/auth/callback/credentials`, {
    method: "POST",
    headers: { cookie: cookiesOf(form) },
    body: new URLSearchParams({ ...login, csrfToken, json: "true" }),
  });
  return clientWith(origin, { cookie: cookiesOf(session) });
}

/** Turns two-step sign-in on for a person, and gives two ways to pass it. */
export async function turnOnTwoStep(origin: string, login: Login): Promise<{ secret: string; recoveryCode: string }> {
  const call = await signIn(origin, login);
  const { secret } = await call("POST /api/v1/me/totp", { body: { currentPassword: login.password } });
  const code = new TOTP({ secret }).generate();
  const { recoveryCodes } = await call("POST /api/v1/me/totp/confirm", { body: { code } });
  return { secret, recoveryCode: recoveryCodes[0] ?? "" };
}
