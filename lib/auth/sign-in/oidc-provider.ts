import type { OAuthChecks, OAuthConfig, TokenEndpointHandler } from "next-auth/providers/oauth";
import { z } from "zod";
import { permittedAddresses } from "@/lib/infra/net/guard";
import { send } from "@/lib/infra/net/http";
import { settings, type Settings } from "@/lib/infra/runtime/settings";
import { SECOND } from "@/lib/shared/text/dates";

type Oidc = NonNullable<Settings["oidc"]>;

// next-auth hands out openid-client's objects, but does not export their types.
type TokenContext = Parameters<NonNullable<TokenEndpointHandler["request"]>>[0];
type Client = TokenContext["client"];
type TokenSet = Awaited<ReturnType<Client["grant"]>>;

function discoveryUrl({ issuer }: Oidc): string {
  return `${issuer.replace(/\/+$/, "")}/.well-known/openid-configuration`;
}

const endpoints = z.object({ token_endpoint: z.url(), jwks_uri: z.url(), userinfo_endpoint: z.url().optional() });

/** next-auth makes its own connections, so under LOOPBACK_ONLY every address it would use is checked beforehand. */
export async function refuseOutsideProvider(): Promise<void> {
  const { oidc, loopbackOnly } = settings();
  if (!oidc || !loopbackOnly) return;
  const { body } = await send({ method: "GET", url: discoveryUrl(oidc) });
  for (const url of Object.values(endpoints.parse(JSON.parse(body.toString("utf8")))))
    await permittedAddresses(new URL(url).hostname);
}

const tokenHeader = z.object({ alg: z.string() });
const announcedAlgorithms = z.array(z.string()).catch(["RS256"]);

/** The algorithm that signed an ID token, provided that the provider's discovery document lists it. */
function signingAlgorithm(client: Client, idToken: string | undefined): string {
  if (!idToken) throw new Error("The identity provider sent no ID token.");
  const [header = ""] = idToken.split(".");
  const { alg } = tokenHeader.parse(JSON.parse(Buffer.from(header, "base64url").toString("utf8")));
  const announced = announcedAlgorithms.parse(client.issuer.metadata.id_token_signing_alg_values_supported);
  if (alg === "none" || !announced.includes(alg))
    throw new Error(`The ID token is signed with ${alg}, but the provider announces ${announced.join(", ")}.`);
  return alg;
}

/**
 * An openid-client client accepts one signing algorithm, RS256 by default, and a provider that offers several does not
 * say which it will use. So the tokens are fetched first, and a client for their algorithm then runs all its checks.
 */
async function redeemCode(
  client: Client,
  callbackUrl: string,
  params: TokenContext["params"],
  checks: OAuthChecks,
): Promise<TokenSet> {
  if (params.state !== checks.state) throw new Error("The provider's answer was meant for another browser.");
  const tokens = await client.grant({
    grant_type: "authorization_code",
    code: params.code,
    redirect_uri: callbackUrl,
    code_verifier: checks.code_verifier,
  });
  const algorithm = signingAlgorithm(client, tokens.id_token);
  const verifier = new client.issuer.Client({ ...client.metadata, id_token_signed_response_alg: algorithm });
  // next-auth's allowance for clock drift is kept under a symbol.
  for (const key of Object.getOwnPropertySymbols(client)) Reflect.set(verifier, key, Reflect.get(client, key));
  verifier.grant = () => Promise.resolve(tokens);
  return verifier.callback(callbackUrl, params, checks);
}

/** Some providers put the address in the ID token, and others give it only at their userinfo endpoint. */
async function loadClaims(client: Client, tokens: TokenSet, { trustEmail }: Oidc): Promise<{ sub: string }> {
  const claims = tokens.claims();
  const complete = claims.email && (trustEmail || "email_verified" in claims || "xms_edov" in claims);
  if (complete || !client.issuer.metadata.userinfo_endpoint) return claims;
  // An address and its confirmation must come from the same answer, so the two are not merged.
  const answer = { ...(await client.userinfo(tokens)), iss: claims.iss };
  return answer.email ? answer : claims;
}

export function oidcProvider(oidc: Oidc): OAuthConfig<{ sub: string }> {
  return {
    id: "oidc",
    type: "oauth",
    name: oidc.name,
    clientId: oidc.clientId,
    clientSecret: oidc.clientSecret,
    wellKnown: discoveryUrl(oidc),
    authorization: { params: { scope: "openid email profile" } },
    checks: ["pkce", "state", "nonce"],
    idToken: true,
    httpOptions: { timeout: 15 * SECOND },
    token: {
      request: async ({ client, provider, params, checks }) => ({
        tokens: await redeemCode(client, provider.callbackUrl, params, checks),
      }),
    },
    userinfo: { request: ({ client, tokens }) => loadClaims(client, tokens as TokenSet, oidc) },
    profile: ({ sub }) => ({ id: sub }),
  };
}
