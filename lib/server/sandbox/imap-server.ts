import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { createInterface } from "node:readline";

export interface SandboxImapServer {
  /** The settings of a mailbox that reads it. */
  config: { host: string; port: number; security: "none"; username: string; password: string };
  deliver(mail: Buffer, arrivedAt: Date): void;
  close(): Promise<void>;
}

interface Mail {
  uid: number;
  /** One character for each byte. */
  source: string;
  arrivedAt: Date;
}

const LOGIN = { username: "tech@reseller.example", password: "sandbox-mailbox-password" };

function literal(text: string): string {
  return `{${text.length}}\r\n${text}`;
}

/** The mails that a range such as `3`, `3:7` or `3:*` names. Either end may be the greater. */
function within(mails: readonly Mail[], range: string): Mail[] {
  const ends = range.split(":").map((end) => (end === "*" ? mails.length : Number(end)));
  return mails.filter(({ uid }) => uid >= Math.min(...ends) && uid <= Math.max(...ends));
}

function fetched({ uid, source, arrivedAt }: Mail, withBody: boolean): string {
  const subject = /^Subject: (.*(?:\r\n[ \t].*)*)/m.exec(source)?.[1]?.replaceAll("\r\n", "") ?? "";
  const date = arrivedAt.toUTCString().replace(/^\w+, (\d+) (\w+) (\d+) (\S+) GMT$/, "$1-$2-$3 $4 +0000");
  const items = withBody
    ? `BODY[] ${literal(source)}`
    : `RFC822.SIZE ${source.length} INTERNALDATE "${date}" ENVELOPE (NIL ${literal(subject)}${" NIL".repeat(8)})`;
  // Nothing is ever deleted, so a mail's place is its UID.
  return `${uid} FETCH (UID ${uid} ${items})`;
}

/** The untagged lines that answer a command after signing in, or nothing to refuse it. */
function answer(mails: readonly Mail[], [command = "", ...words]: string[]): string[] | undefined {
  if (command === "LIST" || command === "LSUB") return [`${command} () "/" ${words[1] === "" ? '""' : "INBOX"}`];
  if (command === "EXAMINE" && words[0]?.toUpperCase() === "INBOX")
    return ["FLAGS ()", `${mails.length} EXISTS`, "0 RECENT", "OK [UIDVALIDITY 1] Ready"];
  if (command !== "UID") return undefined;
  if (words[0] === "SEARCH") return [["SEARCH", ...within(mails, words[2] ?? "").map(({ uid }) => uid)].join(" ")];
  if (words[0] !== "FETCH") return undefined;
  const withBody = words.some((word) => word.includes("BODY"));
  return within(mails, words[1] ?? "").map((mail) => fetched(mail, withBody));
}

function converse(socket: Socket, mails: readonly Mail[]): void {
  const say = (line: string): void => void socket.write(`${line}\r\n`, "latin1");
  let signedIn = false;
  say("* OK Sandbox mailbox");
  const lines = createInterface({ input: socket, crlfDelay: Infinity }).on("error", () => socket.destroy());
  lines.on("line", (line) => {
    const [tag = "*", ...words] = Array.from(line.matchAll(/"([^"]*)"|\S+/g), ([bare, quoted]) => quoted ?? bare);
    const [command, username, password] = words;
    if (command === "LOGIN") {
      signedIn = username === LOGIN.username && password === LOGIN.password;
      say(`${tag} ${signedIn ? "OK Signed in" : "NO [AUTHENTICATIONFAILED] Wrong username or password"}`);
    } else if (command === "LOGOUT") {
      socket.end(`* BYE Signed out\r\n${tag} OK Done\r\n`);
    } else {
      const reply = command === "CAPABILITY" ? ["CAPABILITY IMAP4rev1"] : signedIn && answer(mails, words);
      say(reply ? [...reply.map((data) => `* ${data}`), `${tag} OK Done`].join("\r\n") : `${tag} NO Not possible here`);
    }
  });
}

/** One read-only inbox on loopback, with only as much of IMAP as collecting mail takes. */
export async function startImapServer(): Promise<SandboxImapServer> {
  const mails: Mail[] = [];
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on("close", () => sockets.delete(socket)).on("error", () => undefined));
    converse(socket, mails);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    config: { host: "127.0.0.1", port: (server.address() as AddressInfo).port, security: "none", ...LOGIN },
    deliver(mail, arrivedAt) {
      mails.push({ uid: mails.length + 1, source: mail.toString("latin1"), arrivedAt });
    },
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), "close");
    },
  };
}
