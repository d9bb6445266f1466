import { isIP } from "node:net";
import { ImapFlow, type MailboxObject } from "imapflow";
import { permittedAddresses } from "@/lib/infra/net/guard";
import { toNetworkError } from "@/lib/infra/net/http";
import { SECOND } from "@/lib/shared/text/dates";
import type { MailboxSettings } from "./settings";
import { accessToken, forgetAccessToken, TokenError } from "@/lib/infra/mail/oauth";
import { microsoft365App } from "@/lib/shared/forms/microsoft-365";

/** Its message says what to fix, and `field` in which setting. It never quotes the server, which may echo a password. */
export class MailboxError extends Error {
  override readonly name = "MailboxError";

  constructor(
    readonly field: keyof MailboxSettings,
    message: string,
  ) {
    super(message);
  }

  get refusedSignIn(): boolean {
    return ["password", "clientSecret", "username"].includes(this.field);
  }
}

export interface MailEnvelope {
  uid: number;
  subject: string;
  size: number;
  arrivedAt: Date;
}

/** A folder, opened read-only: nothing in it is marked as read, moved or deleted. Every call fails with a `MailboxError`. */
export interface Folder {
  uidValidity: bigint;
  /** In rising order. */
  uidsAfter(uid: number): Promise<number[]>;
  envelopes(first: number, last: number): Promise<MailEnvelope[]>;
  /** The first `MAX_MAIL_BYTES` of a mail; undefined if it was deleted meanwhile. */
  source(envelope: MailEnvelope): Promise<Buffer | undefined>;
}

export const MAX_MAIL_BYTES = 2 * 2 ** 20;
const TIMEOUT = 15 * SECOND;

function refusedSignIn(settings: MailboxSettings): MailboxError {
  const { host, username } = settings;
  const app = microsoft365App(settings);
  if (app) {
    forgetAccessToken(app);
    return new MailboxError(
      "username",
      `${host} refused the app's token for ${username}. Check that the app has the permission IMAP.AccessAsApp with admin consent, is registered with New-ServicePrincipal, and has access to this mailbox.`,
    );
  }
  const advice = /(^|\.)(office365|outlook|office)\.com$/.test(host)
    ? " Microsoft 365 accepts no passwords: sign in with Microsoft 365 (OAuth) instead."
    : "";
  return new MailboxError("password", `${host} refused the username or password.${advice}`);
}

function explain(error: unknown, settings: MailboxSettings): MailboxError {
  const { host, folder } = settings;
  if (error instanceof TokenError) return new MailboxError(error.refused ? "clientSecret" : "auth", error.message);
  const said = (error ?? {}) as Record<string, unknown>;
  const code = String(said.code);
  if (said.authenticationFailed && said.serverResponseCode !== "UNAVAILABLE") return refusedSignIn(settings);
  if (said.mailboxMissing) return new MailboxError("folder", `There is no folder called “${folder}”.`);
  if (said.tlsFailed || /SSL|TLS|CERT|SIGNATURE/.test(code)) {
    const advice = /CERT|SIGNATURE/.test(code)
      ? `Its certificate is not valid (${code}).`
      : "Check the encryption and the port.";
    return new MailboxError("security", `A secure connection to ${host} failed. ${advice}`);
  }
  if (said.responseStatus) return new MailboxError("host", `${host} refused a request. It may be busy for a while.`);
  if (/NoConnection|Closed/.test(code)) return new MailboxError("host", `${host} closed the connection.`);
  return new MailboxError("host", toNetworkError(error, host).message);
}

async function clientFor(settings: MailboxSettings): Promise<ImapFlow> {
  const { host, port, security, username: user, password } = settings;
  const app = microsoft365App(settings);
  // The guard's answer is what gets connected to. The name serves only to check the certificate.
  const [address] = await permittedAddresses(host);
  const client = new ImapFlow({
    host: address,
    servername: isIP(host) ? undefined : host,
    port: port ?? (security === "tls" ? 993 : 143),
    secure: security === "tls",
    doSTARTTLS: security === "tls" ? undefined : security === "starttls",
    auth: app ? { user, accessToken: await accessToken(app) } : { user, pass: password },
    clientInfo: { name: "Herald" },
    logger: false,
    disableAutoIdle: true,
    connectionTimeout: TIMEOUT,
    greetingTimeout: TIMEOUT,
    socketTimeout: 4 * TIMEOUT,
    maxLiteralSize: 2 * MAX_MAIL_BYTES,
    maxLineLength: 16 * 2 ** 20,
  });
  // The command in flight reports it.
  return client.on("error", () => undefined);
}

type Explained = <Result>(call: Promise<Result>) => Promise<Result>;

function folderOf(client: ImapFlow, opened: MailboxObject, explained: Explained): Folder {
  // imapflow answers some calls on a lost connection with nothing, which must not pass for an empty folder.
  const lost = (): Promise<never> =>
    explained(Promise.reject(Object.assign(new Error("Lost"), { code: "NoConnection" })));
  return {
    uidValidity: opened.uidValidity,
    async uidsAfter(uid) {
      if (opened.exists === 0) return [];
      const found = (await explained(client.search({ uid: `${uid + 1}:*` }, { uid: true }))) || (await lost());
      // A range that ends in * always includes the last mail.
      return found.filter((other) => other > uid).sort((a, b) => a - b);
    },
    async envelopes(first, last) {
      const wanted = { uid: true, envelope: true, size: true, internalDate: true };
      const mails = await explained(client.fetchAll(`${first}:${last}`, wanted, { uid: true }));
      if (!client.usable) await lost();
      return mails
        .map(({ uid, envelope, size = 0, internalDate }) => {
          const arrivedAt = new Date(Math.min(new Date(internalDate ?? NaN).getTime() || Infinity, Date.now()));
          return { uid, subject: envelope?.subject ?? "", size, arrivedAt };
        })
        .sort((a, b) => a.uid - b.uid);
    },
    async source({ uid, size }) {
      const source = size > MAX_MAIL_BYTES ? { start: 0, maxLength: MAX_MAIL_BYTES } : true;
      const mail = await explained(client.fetchOne(String(uid), { source }, { uid: true }));
      if (!client.usable) await lost();
      return mail ? mail.source : undefined;
    },
  };
}

/** Signs in, lends `work` the folder, and hangs up: when it is done, or as soon as `signal` aborts. */
export async function withFolder<Result>(
  settings: MailboxSettings,
  signal: AbortSignal,
  work: (folder: Folder) => Promise<Result>,
): Promise<Result> {
  const explained: Explained = (call) =>
    call.catch((error: unknown) => {
      throw signal.aborted
        ? new MailboxError("host", `${settings.host} did not answer in time.`)
        : explain(error, settings);
    });
  const client = await explained(clientFor(settings));
  const hangUp = (): void => client.close();
  signal.addEventListener("abort", hangUp);
  try {
    await explained(client.connect());
    const opening = client.mailboxOpen(settings.folder, { readOnly: true }).catch((error: unknown) => {
      // Older servers refuse a folder that they lack with no code; a temporary fault comes with one.
      const { responseStatus, serverResponseCode } = (error ?? {}) as Record<string, unknown>;
      throw responseStatus && !serverResponseCode ? { mailboxMissing: true } : error;
    });
    const opened = await explained(opening);
    const result = await work(folderOf(client, opened, explained));
    await client.logout().catch(() => undefined);
    return result;
  } finally {
    signal.removeEventListener("abort", hangUp);
    hangUp();
  }
}
