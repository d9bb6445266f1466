import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
// @ts-expect-error The package has no types.
import Provider from "oidc-provider";

const CLIENT = { client_id: "herald", client_secret: "a-client-secret-for-tests" };
const FORM = `<!doctype html><title>Identity provider</title><link rel="icon" href="data:,">
<form><label>Login <input name="login"></label><button>Let me in</button></form>`;

const KEYS = {
  RS256: () => generateKeyPairSync("rsa", { modulusLength: 2048 }),
  ES256: () => generateKeyPairSync("ec", { namedCurve: "P-256" }),
};

/**
 * oidc-provider on loopback. A login is its own subject and address, verified unless it is in `unverified`. `claims`
 * replaces a login's claims. The first of `algorithms` signs. Without `inIdToken`, claims come from the userinfo call.
 */
export async function startIdentityProvider(
  heraldUrl: string,
  { algorithms = ["RS256"] as (keyof typeof KEYS)[], inIdToken = false } = {},
) {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const unverified = new Set<string>();
  const claims = new Map<string, object>();
  const requests: string[] = [];
  const provider = new Provider(issuer, {
    clients: [
      {
        ...CLIENT,
        redirect_uris: [`${heraldUrl}/api/auth/callback/oidc`],
        id_token_signed_response_alg: algorithms[0],
      },
    ],
    jwks: { keys: algorithms.map((name) => KEYS[name]().privateKey.export({ format: "jwk" })) },
    conformIdTokenClaims: !inIdToken,
    cookies: { keys: ["a-cookie-key-for-tests"] },
    claims: { email: ["email", "email_verified", "xms_edov"], profile: ["name"] },
    pkce: { required: () => true },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    // Its own sign-in page loads a font from the internet.
    features: { devInteractions: { enabled: false } },
    findAccount: (_: unknown, email: string) => ({
      accountId: email,
      claims: () => ({
        sub: email,
        name: "Name from the provider",
        ...(claims.get(email) ?? { email, email_verified: !unverified.has(email) }),
      }),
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
    claims,
    requests,
    env: { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: CLIENT.client_id, OIDC_CLIENT_SECRET: CLIENT.client_secret },
    close: async () => server.close().closeAllConnections(),
  };
}
