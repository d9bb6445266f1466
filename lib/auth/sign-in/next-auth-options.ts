import type { AuthOptions } from "next-auth";
import type { CredentialsConfig } from "next-auth/providers/credentials";
import { isApiError } from "@/lib/shared/errors";
import { log } from "@/lib/infra/runtime/log";
import { settings } from "@/lib/infra/runtime/settings";
import { SECOND } from "@/lib/shared/text/dates";
import { messageOf, oneLine } from "@/lib/shared/text/strings";
import { findSessionUser } from "@/lib/auth/actor";
import { findSessionCookie, secureCookies, SESSION_MS, sessionSecret } from "@/lib/auth/sessions/cookie";
import { oidcProvider } from "./oidc-provider";
import { signInWithPassword } from "./password";
import { signInWithClaims, signInWithTicket } from "./sso";

/** next-auth shows the browser the message of whatever is thrown. */
function rethrowForBrowser(err: unknown): never {
  if (isApiError(err)) throw err;
  log.error({ err }, "A sign-in failed");
  throw new Error("Something went wrong in Herald. Its log has the cause.");
}

function credentialsProvider(headers: Headers): CredentialsConfig {
  return {
    id: "credentials",
    type: "credentials",
    name: "Password",
    credentials: { email: {}, password: {}, code: {}, ticket: {} },
    async authorize(given) {
      const signingIn = given?.ticket
        ? signInWithTicket(given.ticket, given.code, headers)
        : signInWithPassword(given, headers);
      return { id: await signingIn.catch(rethrowForBrowser) };
    },
  };
}

/** Made for each request, from the settings of the moment. What next-auth takes for a user's id is a session's. */
export async function authOptions(headers: Headers): Promise<AuthOptions> {
  const { name } = await findSessionCookie(headers);
  const { oidc } = settings();
  return {
    secret: sessionSecret(),
    useSecureCookies: secureCookies(),
    cookies: {
      sessionToken: { name, options: { httpOnly: true, sameSite: "lax", path: "/", secure: secureCookies() } },
    },
    session: { strategy: "jwt", maxAge: SESSION_MS / SECOND },
    pages: { signIn: "/sign-in", signOut: "/", error: "/sign-in", verifyRequest: "/sign-in" },
    providers: [credentialsProvider(headers), ...(oidc ? [oidcProvider(oidc)] : [])],
    callbacks: {
      async signIn({ user, account, profile }) {
        if (account?.type !== "oauth") return true;
        const outcome = await signInWithClaims(profile, headers).catch(rethrowForBrowser);
        if (!("sessionId" in outcome)) return `/sign-in?${new URLSearchParams(outcome)}`;
        user.id = outcome.sessionId;
        return true;
      },
      jwt: ({ token, user, trigger }) => ({ sid: trigger === "signIn" ? user.id : token.sid }),
      async session({ session: { expires } }) {
        const sessionUser = await findSessionUser(headers);
        return sessionUser ? { expires, user: { name: sessionUser.name, email: sessionUser.email } } : { expires };
      },
    },
    // Its own logger prints tokens and profiles.
    logger: {
      error(code, details) {
        const cause = oneLine(messageOf("error" in details ? details.error : details), 300);
        log.warn({ code, cause }, "A sign-in did not finish");
      },
      warn: (code) => log.warn({ code }, "next-auth gave a warning"),
      debug: () => undefined,
    },
  };
}
