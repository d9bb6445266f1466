import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { simpleParser, type ParsedMail } from "mailparser";
import { SMTPServer } from "smtp-server";

export interface ReceivedMail extends ParsedMail {
  /** Whom the mail was really for, whatever its headers say. */
  recipients: string[];
}

export interface SandboxMailServer {
  /** As `SMTP_URL` takes it, without credentials. */
  url: string;
  port: number;
  /** The latest messages, oldest first. */
  messages: ReceivedMail[];
  /** Recipients to refuse, each with its SMTP reply code. */
  refusals: Map<string, number>;
  close(): Promise<void>;
}

interface Options {
  port?: number;
  /** When given, senders must sign in with it. */
  login?: { username: string; password: string };
}

const MESSAGES_KEPT = 1000;

/** An SMTP server on loopback that keeps what it is sent. */
export async function startMailServer({ port = 0, login }: Options = {}): Promise<SandboxMailServer> {
  const messages: ReceivedMail[] = [];
  const refusals = new Map<string, number>();
  const server = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    allowInsecureAuth: true,
    authOptional: !login,
    closeTimeout: 50,
    onAuth({ username, password }, _session, done) {
      const wrong = login && (username !== login.username || password !== login.password);
      if (wrong) done(new Error("Authentication failed"));
      else done(null, { user: username });
    },
    onRcptTo({ address }, _session, done) {
      const responseCode = refusals.get(address);
      done(responseCode ? Object.assign(new Error("Mailbox unavailable"), { responseCode }) : undefined);
    },
    onData(stream, session, done) {
      const recipients = session.envelope.rcptTo.map(({ address }) => address);
      simpleParser(stream).then((mail) => {
        if (messages.push({ ...mail, recipients }) > MESSAGES_KEPT) messages.shift();
        done();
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
    close: () => new Promise((resolve) => server.close(resolve)),
  };
}
