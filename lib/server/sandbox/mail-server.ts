import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { simpleParser, type ParsedMail } from "mailparser";
import { SMTPServer, type SMTPServerAuthentication } from "smtp-server";

export interface ReceivedMail extends ParsedMail {
  /** Whom the mail was really for, whatever its headers say. */
  recipients: string[];
  /** The name that the sender gave in EHLO. */
  clientName: string;
}

export interface SandboxMailServer {
  /** As `SMTP_URL` takes it, without credentials. */
  url: string;
  port: number;
  /** The latest messages, oldest first. */
  messages: ReceivedMail[];
  /** Recipients to refuse, each with its SMTP reply code. */
  refusals: Map<string, number>;
  seen: { refusedLogins: number; mostConnections: number };
  close(): Promise<void>;
}

interface Options {
  port?: number;
  /** When given, senders must sign in with it. */
  login?: { username: string; password: string } | { username: string; accessTokens: string[] };
  /** How long it takes to answer the end of a message, which it has kept by then. */
  acceptAfterMs?: number;
}

const MESSAGES_KEPT = 1000;

function accepts(
  login: Required<Options>["login"],
  { username, password, accessToken = "" }: SMTPServerAuthentication,
): boolean {
  if (username !== login.username) return false;
  return "password" in login ? password === login.password : login.accessTokens.includes(accessToken);
}

/** An SMTP server on loopback that keeps what it is sent. */
export async function startMailServer({
  port = 0,
  login,
  acceptAfterMs = 0,
}: Options = {}): Promise<SandboxMailServer> {
  const messages: ReceivedMail[] = [];
  const refusals = new Map<string, number>();
  const seen = { refusedLogins: 0, mostConnections: 0 };
  const server: SMTPServer = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    allowInsecureAuth: true,
    authOptional: !login,
    closeTimeout: 50,
    authMethods: ["PLAIN", "LOGIN", "XOAUTH2"],
    onConnect(_session, done) {
      seen.mostConnections = Math.max(seen.mostConnections, server.connections.size);
      done();
    },
    onAuth(given, _session, done) {
      if (!login || accepts(login, given)) return done(null, { user: given.username });
      seen.refusedLogins += 1;
      done(new Error("Authentication failed"));
    },
    onRcptTo({ address }, _session, done) {
      const responseCode = refusals.get(address);
      done(responseCode ? Object.assign(new Error("Mailbox unavailable"), { responseCode }) : undefined);
    },
    onData(stream, session, done) {
      const recipients = session.envelope.rcptTo.map(({ address }) => address);
      simpleParser(stream).then((mail) => {
        if (messages.push({ ...mail, recipients, clientName: session.hostNameAppearsAs }) > MESSAGES_KEPT)
          messages.shift();
        setTimeout(done, acceptAfterMs).unref();
      }, done);
    },
  });
  // A sender that is killed halfway resets its connection, which must not end this process.
  server.on("error", () => undefined);
  await once(server.listen(port, "127.0.0.1"), "listening");
  const bound = (server.server.address() as AddressInfo).port;
  return {
    url: `smtp://127.0.0.1:${bound}`,
    port: bound,
    messages,
    refusals,
    seen,
    close: () => new Promise((resolve) => server.close(resolve)),
  };
}
