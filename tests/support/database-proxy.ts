import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { TLSSocket, type SecureContextOptions } from "node:tls";

export function withPort(url: string, port: number) {
  return Object.assign(new URL(url), { hostname: "127.0.0.1", port: String(port) }).href;
}

/** Stands between Herald and PostgreSQL. Given a certificate, it expects TLS, as a hosted database does. */
export async function startDatabaseProxy(url: string, certificate?: SecureContextOptions) {
  const { hostname, port } = new URL(url);
  const sockets = new Set<Socket>();
  const links = new Set<{ client: Socket; server: Socket; silent: boolean }>();

  function track<S extends Socket>(socket: S) {
    sockets.add(socket);
    return socket.on("error", () => undefined).on("close", () => sockets.delete(socket));
  }

  function relay(client: Socket) {
    const server = track(connect({ port: Number(port), host: hostname, noDelay: true }));
    const link = { client, server, silent: false };
    links.add(link);
    client.on("data", (bytes) => link.silent || server.write(bytes));
    server.on("data", (bytes) => link.silent || client.write(bytes));
    client.on("close", () => (links.delete(link), link.silent || server.end()));
    server.on("close", () => link.silent || client.end());
  }

  const listener = createServer({ noDelay: true }, (socket) => {
    track(socket);
    if (!certificate) return relay(socket);
    // The client's first message asks for TLS, and "S" agrees.
    socket.once("data", () => {
      socket.write("S");
      relay(track(new TLSSocket(socket, { isServer: true, ...certificate })));
    });
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");

  return {
    url: withPort(url, (listener.address() as AddressInfo).port),
    /** As after a failover: open connections pass nothing on, not even their end. New ones work. */
    silence: () => links.forEach((link) => (link.silent = true)),
    /** The silent connections that their clients have not given up yet. */
    silentCount: () => [...links].filter(({ silent }) => silent).length,
    close() {
      listener.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
