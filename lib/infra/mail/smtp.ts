import { once } from "node:events";
import { connect, isIP, type Socket } from "node:net";
import { createTransport } from "nodemailer";
import type SMTPTransport from "nodemailer/lib/smtp-transport";
import { permittedAddresses } from "@/lib/infra/net/guard";
import { toNetworkError } from "@/lib/infra/net/http";
import { parseCidr } from "@/lib/shared/ip-ranges";
import { SECOND } from "@/lib/shared/text/dates";
import { messageOf, oneLine } from "@/lib/shared/text/strings";
import { senderAddress } from "./addresses";
import type { MailContent } from "./layout";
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
  ) {
    super(message);
  }
}

const TIMEOUT = 15 * SECOND;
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

function explain(error: unknown, { host, password }: MailServer): MailError {
  const { code, response, responseCode } = error as { code?: string; response?: string; responseCode?: number };
  const text = response ?? messageOf(error);
  const said = oneLine(password ? text.replaceAll(password, "[hidden]") : text, 300);
  if (code === "EAUTH") return new MailError(`${host} refused the user name or password: ${said}`, responseCode);
  if (code === "ETLS" || (code === "ESOCKET" && /ssl|tls|cert/i.test(said)))
    return new MailError(`A secure connection to ${host} failed. Check the port and the encryption setting: ${said}`);
  if (responseCode) return new MailError(`${host} refused the mail: ${said}`, responseCode);
  return new MailError(toNetworkError(error, host).message);
}

function transmit(server: MailServer, connection: Socket, mail: Mail): Promise<SMTPTransport.SentMessageInfo> {
  const { host, port, security, username, password, from } = server;
  const options: SMTPTransport.Options = {
    host,
    port,
    connection,
    secure: security === "tls",
    requireTLS: security === "starttls",
    ignoreTLS: security === "none",
    auth: username ? { user: username, pass: password ?? "" } : undefined,
    disableFileAccess: true,
    disableUrlAccess: true,
  };
  return createTransport(options).sendMail({
    from: from.includes("<") ? from : { name: "Herald", address: from },
    to: [mail.to].flat().map((address) => ({ name: "", address })),
    subject: mail.subject,
    text: mail.text,
    html: mail.html,
    messageId: mail.id && `<${mail.id}@${senderAddress(from)?.split("@")[1] ?? "localhost"}>`,
    headers: { "Auto-Submitted": "auto-generated", "X-Auto-Response-Suppress": "All" },
  });
}

/** Sends one mail within 15 s, or throws `MailError`. Recipients refused permanently are named in `reply`. */
export async function sendMail(server: MailServer, mail: Mail): Promise<{ status: number; reply: string }> {
  const signal = AbortSignal.timeout(TIMEOUT);
  try {
    const sent = await transmit(server, await open(server, signal), mail);
    const { rejectedErrors = [] } = sent as { rejectedErrors?: { responseCode?: number }[] };
    const deferred = rejectedErrors.find(({ responseCode = 500 }) => responseCode < 500);
    if (deferred) throw deferred;
    const refused = sent.rejected.length > 0 ? ` Refused: ${sent.rejected.join(", ")}` : "";
    return { status: Number.parseInt(sent.response) || 250, reply: oneLine(sent.response + refused, 1000) };
  } catch (error) {
    if (signal.aborted) throw new MailError(`${server.host} did not finish answering within ${TIMEOUT / SECOND} s.`);
    throw explain(error, server);
  }
}
