import { MINUTE } from "@/lib/shared/text/dates";
import { oneLine } from "@/lib/shared/text/strings";
import { ProviderError, type ProviderFailure } from "../errors";
import { MASK } from "../shared/masking";
import type { OpenproviderConfig } from "./config";

/** A reply of either API. The HTTP status means little: errors come under 500 and under 200. */
export interface Answer {
  code: number;
  desc?: string;
  data?: unknown;
}

export const CODES = { success: 0, nothingChanged: 1, notAuthenticated: 196, notInAccount: 320 } as const;

const BAD_LOGIN: readonly number[] = [CODES.notAuthenticated, 197, 900, 10004];

const TWO_FACTOR = "Openprovider wants a two-factor code for this login. Use an API contact that needs none.";

const KNOWN = new Map<number, [ProviderFailure, string, retryAfterMs?: number]>([
  [50, ["rate_limit", "Openprovider's limit on calls has been reached.", MINUTE]],
  [901, ["credentials", "Openprovider received no username."]],
  [902, ["credentials", "Openprovider received no password."]],
  [4005, ["unavailable", "Openprovider is down for maintenance."]],
  [4007, ["rate_limit", "Openprovider has blocked calls for a while, after too many.", 20 * MINUTE]],
  [
    10005,
    [
      "credentials",
      "Openprovider denied access. Add this server to the contact's IP allow-list, or ask Openprovider whether the account is blocked.",
    ],
  ],
  [10006, ["credentials", TWO_FACTOR]],
  [10007, ["credentials", TWO_FACTOR]],
  [10008, ["credentials", "API access is off for this contact. Turn it on in Openprovider's control panel."]],
  [10009, ["credentials", "API access is off for this reseller account. Ask Openprovider to turn it on."]],
]);

export function failureOf({ code, desc }: Answer, config: OpenproviderConfig, advice: string = ""): ProviderError {
  if (BAD_LOGIN.includes(code))
    return new ProviderError(
      "credentials",
      `Openprovider refused the login. Check the username and password, that the contact has API access, and that it belongs to the ${config.environment} environment.`,
    );
  const known = KNOWN.get(code);
  if (known) return new ProviderError(...known);
  let words = desc;
  for (const secret of [config.password, config.webhookApiKey, config.signatureSecret])
    if (secret) words = words?.replaceAll(secret, MASK);
  const quoted = words ? `: ${oneLine(words, 200).replace(/\.$/, "")}` : "";
  return new ProviderError("refused", `Openprovider refused the request (code ${code})${quoted}. ${advice}`.trim());
}

export function unexpected(what: string, retryAfterMs?: number): ProviderError {
  return new ProviderError("unavailable", `Openprovider answered ${what}. It may be down for a while.`, retryAfterMs);
}
