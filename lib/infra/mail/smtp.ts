import { once } from "node:events";
import { connect, isIP, type Socket } from "node:net";
import { hostname } from "node:os";
// An alias, because next-auth names an older Nodemailer as an optional peer.
import { createTransport } from "nodemailer-current";
import type SMTPTransport from "nodemailer-current/lib/smtp-transport";
import { permittedAddresses } from "@/lib/infra/net/guard";
import { toNetworkError } from "@/lib/infra/net/http";
import { settings } from "@/lib/infra/runtime/settings";
import { microsoft365App } from "@/lib/shared/forms/microsoft-365";
import { parseCidr } from "@/lib/shared/ip-ranges";
import { MINUTE, SECOND } from "@/lib/shared/text/dates";
import { messageOf, oneLine } from "@/lib/shared/text/strings";
import { senderAddress } from "./addresses";
import type { MailContent } from "./layout";
import { accessToken, forgetAccessToken, TokenError } from "./oauth";
import type { MailServer } from "./server";

export interface Mail extends MailContent {
  to: string | string[];
  /** Becomes the Message-ID, so that mail programs can drop a repeat. */
  id?: string;
}

/** Its message says what went wrong, and holds no password. */
export class MailError extends Error {
  override readonly name = "MailError";

  constructor(
    message: string,
    readonly status?: number,
    /** `login`: the credentials were refused. `busy`: the server asks Herald to come back later. */
    readonly reason?: "login" | "busy",
  ) {
    super(message);
  }
}

interface SmtpFailure extends Error {
  code?: string;
  command?: string;
  response?: string;
  responseCode?: number;
}

interface Timeouts {
  /** For connecting, signing in and sending the message. */
  sendMs?: number;
  /** For the server's answer once it has the whole message. */
  acceptMs?: number;
}

const EVERYWHERE = ["0.0.0.0/0", "::/0"].map(parseCidr);

/** Connects to an address that the guard permitted. Nodemailer is handed the socket and uses the name for TLS only. */
async function open({ host, port, fromOperator }: MailServer, signal: AbortSignal): Promise<Socket> {
  const addresses = await permittedAddresses(host, fromOperator ? EVERYWHERE : undefined);
  const found = addresses.map((address) => ({ address, family: isIP(address) }));
  const socket = connect({
    host,
    port,
    signal,
    noDelay: true,
    autoSelectFamily: true,
    lookup: (_host, _options, callback) => process.nextTick(callback, null, found),
  });
  await once(socket, "connect");
  return socket.on("error", () => undefined);
}

function explain(error: unknown, server: MailServer, token: string | undefined): MailError {
  if (error instanceof TokenError) return new MailError(error.message, undefined, error.refused ? "login" : "busy");
  const { host } = server;
  const { code, command, response, responseCode } = error as SmtpFailure;
  const secret = token ?? server.password;
  const text = response ?? messageOf(error);
  const said = oneLine(secret ? text.replaceAll(secret, "[hidden]") : text, 300);
  if (code === "EAUTH") {
    const what = token
      ? "the app’s token. Check its SMTP.SendAsApp permission and its access to the mailbox"
      : "the user name or password";
    return new MailError(`${host} refused ${what}: ${said}`, responseCode, "login");
  }
  if (code === "ETLS" || (code === "ESOCKET" && /ssl|tls|cert/i.test(said)))
    return new MailError(`A secure connection to ${host} failed. Check the port and the encryption setting: ${said}`);
  if (!responseCode) return new MailError(toNetworkError(error, host).message);
  // A temporary refusal of one recipient says nothing about other mail.
  const busy = responseCode === 421 || (responseCode < 500 && command !== "RCPT TO");
  return new MailError(`${host} refused the email: ${said}`, responseCode, busy ? "busy" : undefined);
}

function senderDomain({ from }: MailServer): string {
  return senderAddress(from)?.split("@")[1] ?? "localhost";
}

/** The name for EHLO. Without a full host name Nodemailer says [127.0.0.1], which Google's relay refuses. */
function clientName(server: MailServer): string {
  const names = [new URL(settings().appUrl).hostname, senderDomain(server), hostname()];
  return names.find((name) => name.includes(".") && !isIP(name)) ?? "herald.localdomain";
}

function credentials(
  { username, password, from }: MailServer,
  token: string | undefined,
): SMTPTransport.Options["auth"] {
  if (token) return { type: "OAuth2", user: username ?? senderAddress(from), accessToken: token };
  return username ? { user: username, pass: password ?? "" } : undefined;
}

function transmit(
  server: MailServer,
  mail: Mail,
  { connection, token, onWritten }: { connection: Socket; token?: string; onWritten: () => void },
): Promise<SMTPTransport.SentMessageInfo> {
  const { host, port, security, from } = server;
  const options: SMTPTransport.Options = {
    host,
    port,
    connection,
    name: clientName(server),
    secure: security === "tls",
    requireTLS: security === "starttls",
    ignoreTLS: security === "none",
    auth: credentials(server, token),
    disableFileAccess: true,
    disableUrlAccess: true,
  };
  const transport = createTransport(options);
  transport.use("stream", ({ message }, done) => {
    message.processFunc((stream) => stream.once("end", onWritten));
    done();
  });
  return transport.sendMail({
    from: from.includes("<") ? from : { name: "Herald", address: from },
    to: [mail.to].flat().map((address) => ({ name: "", address })),
    subject: mail.subject,
    text: mail.text,
    html: mail.html,
    messageId: mail.id && `<${mail.id}@${senderDomain(server)}>`,
    headers: { "Auto-Submitted": "auto-generated", "X-Auto-Response-Suppress": "All" },
  });
}

/** Sends one email, or throws `MailError`. Recipients that were refused permanently are named in `reply`. */
export async function sendMail(
  server: MailServer,
  mail: Mail,
  { sendMs = 15 * SECOND, acceptMs = MINUTE }: Timeouts = {},
): Promise<{ status: number; reply: string }> {
  const abort = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const allow = (ms: number): void => {
    clearTimeout(timer);
    const late = new MailError(`${server.host} did not finish answering within ${ms / SECOND} s.`);
    timer = setTimeout(() => abort.abort(late), ms).unref();
  };
  const app = microsoft365App(server);
  let token: string | undefined;
  let connection: Socket | undefined;
  try {
    token = app && (await accessToken(app));
    allow(sendMs);
    connection = await open(server, abort.signal);
    const sent = await transmit(server, mail, { connection, token, onWritten: () => allow(acceptMs) });
    const { rejectedErrors = [] } = sent as { rejectedErrors?: SmtpFailure[] };
    const deferred = rejectedErrors.find(({ responseCode = 500 }) => responseCode < 500);
    if (deferred) throw deferred;
    const refused = sent.rejected.length > 0 ? ` Refused: ${sent.rejected.join(", ")}` : "";
    return { status: Number.parseInt(sent.response) || 250, reply: oneLine(sent.response + refused, 1000) };
  } catch (error) {
    abort.signal.throwIfAborted();
    const failure = explain(error, server, token);
    if (app && failure.reason === "login") forgetAccessToken(app);
    throw failure;
  } finally {
    clearTimeout(timer);
    connection?.destroy();
  }
}
