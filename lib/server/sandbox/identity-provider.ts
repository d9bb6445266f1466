import { createHash, generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { SECOND } from "@/lib/shared/text/dates";
import { jsonReply, serve, type SandboxReply, type SandboxRequest, type SandboxServer } from "./server";

export interface IdentityProvider extends SandboxServer {
  clientId: string;
  clientSecret: string;
}

interface Options {
  /** The client's only callback. */
  redirectUri: string;
  /** The only person it knows. */
  person: { email: string; name: string };
}

const CLIENT_ID = "herald";
const TOKEN_SECONDS = 300;

function encoded(value: object): string {
  return Buffer.from(JSON.stringify(value)).toString("base64url");
}

function consentPage(email: string): SandboxReply {
  return {
    status: 200,
    headers: { "content-type": "text/html; charset=utf-8" },
    body: `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><title>Sandbox identity provider</title>
<link rel="icon" href="data:,"><style>:root{color-scheme:light dark;font:14px/1.5 system-ui,sans-serif}main{max-width:400px;margin:14vh auto;padding:16px}h1{font-size:20px}button{font:inherit;padding:8px 16px}</style>
<main><h1>Sandbox identity provider</h1><p>This stands in for your company’s sign-in page, and asks for no password.</p>
<form method="post"><button>Continue as ${email}</button></form></main></html>`,
  };
}

/** OpenID Connect's code flow with PKCE on loopback, for one client and one person. */
export async function startIdentityProvider({ redirectUri, person }: Options): Promise<IdentityProvider> {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const clientSecret = randomUUID();
  /** By code, the request that earned it. */
  const grants = new Map<string, URLSearchParams>();

  function authorise({ method, url: { searchParams: asked } }: SandboxRequest): SandboxReply {
    if (asked.get("client_id") !== CLIENT_ID || asked.get("redirect_uri") !== redirectUri)
      return jsonReply(400, { error: "invalid_request" });
    if (method !== "POST") return consentPage(person.email);
    const code = randomUUID();
    grants.set(code, asked);
    const answer = new URLSearchParams({ code, state: asked.get("state") ?? "" });
    return { status: 303, headers: { location: `${redirectUri}?${answer.toString()}` } };
  }

  function idToken(nonce: string | null): string {
    const iat = Math.floor(Date.now() / SECOND);
    const claims = { iss: server.url, aud: CLIENT_ID, sub: person.email, iat, exp: iat + TOKEN_SECONDS, nonce };
    const signed = `${encoded({ alg: "RS256" })}.${encoded({ ...claims, ...person, email_verified: true })}`;
    return `${signed}.${sign("sha256", Buffer.from(signed), privateKey).toString("base64url")}`;
  }

  function redeem({ headers, body }: SandboxRequest): SandboxReply {
    if (headers.authorization !== `Basic ${btoa(`${CLIENT_ID}:${clientSecret}`)}`)
      return jsonReply(401, { error: "invalid_client" });
    const { code = "", code_verifier = "" } = Object.fromEntries(new URLSearchParams(body.toString()));
    const asked = grants.get(code);
    grants.delete(code);
    if (asked?.get("code_challenge") !== createHash("sha256").update(code_verifier).digest("base64url"))
      return jsonReply(400, { error: "invalid_grant" });
    return jsonReply(200, { token_type: "Bearer", access_token: randomUUID(), id_token: idToken(asked.get("nonce")) });
  }

  const routes: Record<string, (request: SandboxRequest) => SandboxReply> = {
    "/.well-known/openid-configuration": () =>
      jsonReply(200, {
        issuer: server.url,
        authorization_endpoint: `${server.url}/authorize`,
        token_endpoint: `${server.url}/token`,
        jwks_uri: `${server.url}/keys`,
        response_types_supported: ["code"],
        subject_types_supported: ["public"],
        id_token_signing_alg_values_supported: ["RS256"],
      }),
    "/keys": () => jsonReply(200, { keys: [publicKey.export({ format: "jwk" })] }),
    "/authorize": authorise,
    "/token": redeem,
  };
  const server: SandboxServer = await serve((request) => routes[request.url.pathname]?.(request) ?? { status: 404 });
  return { ...server, clientId: CLIENT_ID, clientSecret };
}
