import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
// @ts-expect-error The package has no types.
import Provider from "oidc-provider";

const CLIENT = { client_id: "herald", client_secret: "a-client-secret-for-tests" };
const FORM = `<!doctype html><title>Identity provider</title><link rel="icon" href="data:,">
<form><label>Login <input name="login"></label><button>Let me in</button></form>`;

/** oidc-provider on loopback. Any address signs in, and is verified unless it is in `unverified`. */
export async function startIdentityProvider(heraldUrl: string) {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const unverified = new Set<string>();
  const requests: string[] = [];
  const provider = new Provider(issuer, {
    clients: [{ ...CLIENT, redirect_uris: [`${heraldUrl}/api/auth/callback/oidc`] }],
    jwks: { keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })] },
    cookies: { keys: ["a-cookie-key-for-tests"] },
    claims: { email: ["email", "email_verified"], profile: ["name"] },
    pkce: { required: () => true },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    // Its own sign-in page loads a font from the internet.
    features: { devInteractions: { enabled: false } },
    findAccount: (_: unknown, email: string) => ({
      accountId: email,
      claims: () => ({ sub: email, email, email_verified: !unverified.has(email), name: "Name from the provider" }),
    }),
  });

  async function interact(request: IncomingMessage, response: ServerResponse) {
    const accountId = new URL(request.url!, issuer).searchParams.get("login");
    if (!accountId) return response.setHeader("content-type", "text/html").end(FORM);
    const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
    grant.addOIDCScope("openid email profile");
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  }

  const serve = provider.callback();
  server.on("request", (request, response) => {
    requests.push(request.url!);
    void (request.url!.startsWith("/interaction/") ? interact : serve)(request, response);
  });
  return {
    unverified,
    requests,
    env: { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: CLIENT.client_id, OIDC_CLIENT_SECRET: CLIENT.client_secret },
    close: async () => server.close().closeAllConnections(),
  };
}
