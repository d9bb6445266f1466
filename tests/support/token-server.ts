import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** Microsoft's token endpoint on loopback, for the running test. `app` holds the settings that it accepts. */
export async function startTokenServer() {
  const registered = { tenantId: randomUUID(), clientId: randomUUID(), clientSecret: `Q~${randomUUID()}+&=` };
  const path = `/${registered.tenantId}/oauth2/v2.0/token`;
  /** The tokens given so far. Empty it to revoke them. */
  const issued: string[] = [];
  const state = { requests: 0, expiresIn: 3599, down: false };

  function answer(url: string | undefined, form: URLSearchParams): [number, object] {
    const refuse = (status: number, error: string, cause: string): [number, object] => [
      status,
      { error, error_description: `${cause} Trace ID: ${randomUUID()}` },
    ];
    if (state.down) return refuse(503, "temporarily_unavailable", "Try later.");
    if (url !== path) return refuse(400, "invalid_request", "AADSTS90002: No such tenant.");
    if (form.get("grant_type") !== "client_credentials") return refuse(400, "unsupported_grant_type", "Wrong grant.");
    if (form.get("scope") !== "https://outlook.office365.com/.default")
      return refuse(400, "invalid_scope", "AADSTS70011: Wrong scope.");
    if (form.get("client_id") !== registered.clientId)
      return refuse(400, "unauthorized_client", "AADSTS700016: No such application.");
    if (form.get("client_secret") !== registered.clientSecret)
      return refuse(401, "invalid_client", "AADSTS7000215: Invalid client secret.");
    const token = `token-${randomUUID()}`;
    issued.push(token);
    return [200, { token_type: "Bearer", expires_in: state.expiresIn, access_token: token }];
  }

  const server = createServer((request, response) => {
    void text(request).then((form) => {
      state.requests += 1;
      const [status, body] = answer(request.url, new URLSearchParams(form));
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const tokenUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`;
  return { app: { ...registered, tokenUrl }, issued, state };
}
