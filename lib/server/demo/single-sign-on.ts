import { startIdentityProvider, type IdentityProvider } from "@/lib/server/sandbox/identity-provider";
import { applySettings, settings } from "@/lib/infra/runtime/settings";

export const SSO_NAME = "Demo SSO";
/** Has an open invitation, which signing in accepts. */
export const SSO_PERSON = { email: "operations@example.com", name: "Operations" };

/** Must come before Herald starts, as its pages read the settings once. */
export async function offerSingleSignOn(): Promise<IdentityProvider> {
  const redirectUri = `${settings().appUrl}/api/auth/callback/oidc`;
  const provider = await startIdentityProvider({ redirectUri, person: SSO_PERSON });
  applySettings({
    OIDC_ISSUER: provider.url,
    OIDC_CLIENT_ID: provider.clientId,
    OIDC_CLIENT_SECRET: provider.clientSecret,
    OIDC_NAME: SSO_NAME,
  });
  return provider;
}
