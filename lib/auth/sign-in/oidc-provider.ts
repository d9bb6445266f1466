import type { OAuthConfig } from "next-auth/providers/oauth";
import { z } from "zod";
import { permittedAddresses } from "@/lib/infra/net/guard";
import { send } from "@/lib/infra/net/http";
import { settings, type Settings } from "@/lib/infra/runtime/settings";
import { SECOND } from "@/lib/shared/text/dates";

type Oidc = NonNullable<Settings["oidc"]>;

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
    userinfo: {
      // Some providers put the address in the ID token, and others give it only when asked.
      request({ client, tokens }) {
        const tokenSet = tokens as Exclude<Parameters<typeof client.userinfo>[0], string>;
        const claims = tokenSet.claims();
        return "email_verified" in claims ? claims : client.userinfo(tokenSet);
      },
    },
    profile: ({ sub }) => ({ id: sub }),
  };
}
