import { once } from "node:events";
import { createRequire } from "node:module";
import type { AddressInfo, Server, Socket } from "node:net";
import { onTestFinished } from "vitest";

interface Hoodiecrow {
  server: Server;
  users: Record<string, { password: string }>;
  getMailbox(path: string): { uidvalidity: number; uidnext: number; messages: { flags: string[] }[] };
  appendMessage(folder: string, flags: string[], arrivedAt: Date, raw: string): void;
}

const hoodiecrow = createRequire(import.meta.url)("hoodiecrow-imap") as (options: object) => Hoodiecrow;

/** A real IMAP server on loopback, closed with the running test. `heard` is all that clients have sent it. */
export async function startImap(options: object = {}) {
  const login = { username: "tech@reseller.example", password: "mailbox-password" };
  const imap = hoodiecrow({
    users: { [login.username]: { password: login.password } },
    storage: { INBOX: {}, "": { separator: "/", folders: { Events: {} } } },
    ...options,
  });
  const sockets = new Set<Socket>();
  const heard: string[] = [];
  let hangUpOn: RegExp | undefined;
  imap.server.prependListener("connection", (socket: Socket) => {
    sockets.add(socket.on("error", () => undefined));
    if ("secureConnection" in options) return;
    socket.on("data", (chunk) => {
      heard.push(String(chunk));
      if (hangUpOn?.test(String(chunk))) socket.destroy();
    });
  });
  await once(imap.server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    imap.server.close();
    for (const socket of sockets) socket.destroy();
  });
  return {
    settings: { host: "127.0.0.1", port: (imap.server.address() as AddressInfo).port, security: "none", ...login },
    inbox: imap.getMailbox("INBOX"),
    account: imap.users[login.username]!,
    heard,
    hangUpOn: (command?: RegExp) => void (hangUpOn = command),
    deliver: (raw: Buffer | string, { at = new Date(), folder = "INBOX" } = {}) =>
      imap.appendMessage(folder, [], at, Buffer.from(raw).toString("latin1")),
  };
}
