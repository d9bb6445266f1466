import { z } from "zod";
import { NetworkError, send, readJson } from "@/lib/infra/net/http";
import { sha256 } from "@/lib/infra/runtime/crypto";
import type { Microsoft365App } from "@/lib/shared/forms/microsoft-365";
import { MINUTE, SECOND } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";

const SCOPE = "https://outlook.office365.com/.default";
/** A token is replaced this long before it expires, so that it cannot expire during a sign-in. */
const EXPIRY_MARGIN = 5 * MINUTE;

/** Its message is a sentence for people, and holds no secret. */
export class TokenError extends Error {
  override readonly name = "TokenError";

  constructor(
    message: string,
    /** True when the app's settings were refused, and false when trying again later may help. */
    readonly refused: boolean,
  ) {
    super(message);
  }
}

const granted = z.object({ access_token: z.string().regex(/^[!-~]+$/), expires_in: z.coerce.number().catch(0) });
const denied = z.object({ error: z.string(), error_description: z.string().optional() });

interface CachedToken {
  token: Promise<string>;
  usableUntil: number;
}

const tokens = new Map<string, CachedToken>();

function cacheKey({ tenantId, clientId, clientSecret, tokenUrl }: Microsoft365App): string {
  return sha256(JSON.stringify([tenantId, clientId, clientSecret, tokenUrl]));
}

export function tokenUrlOf({ tenantId, tokenUrl }: Microsoft365App): string {
  return tokenUrl ?? `https://login.microsoftonline.com/${encodeURIComponent(tenantId)}/oauth2/v2.0/token`;
}

async function requestToken(app: Microsoft365App): Promise<z.output<typeof granted>> {
  const url = tokenUrlOf(app);
  const form = { grant_type: "client_credentials", client_id: app.clientId, client_secret: app.clientSecret };
  const reply = await send({
    method: "POST",
    url,
    headers: { "content-type": "application/x-www-form-urlencoded" },
    body: new URLSearchParams({ ...form, scope: SCOPE }).toString(),
    timeoutMs: 15 * SECOND,
    maxBytes: 100_000,
  }).catch((error: unknown) => {
    throw error instanceof NetworkError ? new TokenError(error.message, false) : error;
  });
  const json = readJson(reply);
  const { data: grant } = granted.safeParse(json);
  if (reply.status === 200 && grant) return grant;

  const { host } = new URL(url);
  const { data: denial } = denied.safeParse(json);
  if (!denial || reply.status === 429 || reply.status >= 500)
    throw new TokenError(`${host} answered ${reply.status} without an access token.`, false);
  // Microsoft ends each description with ids that differ every time.
  const [cause = ""] = (denial.error_description ?? denial.error).split("Trace ID:");
  const said = oneLine(cause.replaceAll(app.clientSecret, "[hidden]"), 300);
  throw new TokenError(`${host} refused the tenant ID, client ID or client secret: ${said}`, true);
}

/** A token for XOAUTH2, kept until it is about to expire. Callers at the same time share one request. Throws `TokenError`. */
export function accessToken(app: Microsoft365App, now: number = Date.now()): Promise<string> {
  for (const [key, { usableUntil }] of tokens) if (usableUntil <= now) tokens.delete(key);
  const key = cacheKey(app);
  const cached = tokens.get(key);
  if (cached) return cached.token;
  const entry: CachedToken = {
    usableUntil: Infinity,
    token: requestToken(app).then(
      ({ access_token, expires_in }) => {
        entry.usableUntil = now + expires_in * SECOND - EXPIRY_MARGIN;
        return access_token;
      },
      (error: unknown) => {
        entry.usableUntil = 0;
        throw error;
      },
    ),
  };
  tokens.set(key, entry);
  return entry.token;
}

/** Call this when a server refuses the token: one from before a permission was granted does not carry it. */
export function forgetAccessToken(app: Microsoft365App): void {
  tokens.delete(cacheKey(app));
}
