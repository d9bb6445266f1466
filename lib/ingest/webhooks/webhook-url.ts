import { isIP } from "node:net";
import type { Connection } from "@/lib/generated/prisma/client";
import { classify } from "@/lib/shared/ip-ranges";
import { randomToken, encrypt, sha256, decrypt } from "@/lib/infra/runtime/crypto";
import { settings } from "@/lib/infra/runtime/settings";

const LOCAL_NAME = /^[^.]+$|\.(localhost|local|internal|lan|home\.arpa|test)$/;

export function newToken(): Pick<Connection, "token" | "tokenHash"> {
  const token = randomToken();
  return { token: encrypt(Buffer.from(token)), tokenHash: sha256(token) };
}

export function tokenOf(connection: Pick<Connection, "token">): string {
  return decrypt(connection.token).toString();
}

export function webhookUrlOf(connection: Pick<Connection, "token">): string {
  return `${settings().appUrl}/api/hooks/${tokenOf(connection)}`;
}

/** Why providers cannot send webhooks to `appUrl`, judged by its look alone, and what to do. */
export function reachWarning(appUrl: string = settings().appUrl): string | null {
  const { protocol, hostname } = new URL(appUrl);
  const host = hostname.replace(/^\[|\]$/g, "");
  const local = isIP(host) ? classify(host) !== "public" : LOCAL_NAME.test(host);
  if (!local && protocol === "https:") return null;
  return `Herald's address, ${appUrl}, is not ${local ? "public" : "HTTPS"}, so providers cannot send webhooks to it. Put Herald behind a public HTTPS proxy or tunnel, set APP_URL to that address and restart.`;
}
