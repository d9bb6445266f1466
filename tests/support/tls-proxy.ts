import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";
import { once } from "node:events";
import { request } from "node:http";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream";

function der(tag: number, ...parts: Buffer[]) {
  const body = Buffer.concat(parts);
  const size = body.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Buffer.of(tag, ...length), body]);
}

const sequence = (...parts: Buffer[]) => der(0x30, ...parts);
const oid = (hex: string) => der(0x06, Buffer.from(hex, "hex"));
const time = (year: number) => der(0x18, Buffer.from(`${year}0101000000Z`));

/** The least that X.509 asks for, since Node can read certificates but not make them. */
export function selfSigned() {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const ecdsaWithSha256 = sequence(oid("2a8648ce3d040302"));
  const commonName = sequence(der(0x31, sequence(oid("550403"), der(0x0c, Buffer.from("localhost")))));
  const serial = der(0x02, Buffer.of(1));
  const key = publicKey.export({ type: "spki", format: "der" });
  const signed = sequence(serial, ecdsaWithSha256, commonName, sequence(time(2020), time(2120)), commonName, key);
  const certificate = sequence(signed, ecdsaWithSha256, der(0x03, Buffer.of(0), sign("sha256", signed, privateKey)));
  return { cert: String(new X509Certificate(certificate)), key: privateKey.export({ type: "pkcs8", format: "pem" }) };
}

/** HTTPS in front of a port on loopback. As nginx does by default, it replaces the Host header. */
export async function startTlsProxy(port: number) {
  const server = createServer(selfSigned(), (incoming, response) => {
    const headers = {
      ...incoming.headers,
      host: `127.0.0.1:${port}`,
      "x-forwarded-for": incoming.socket.remoteAddress,
    };
    const forwarded = request({ host: "127.0.0.1", port, path: incoming.url, method: incoming.method, headers });
    forwarded.on("response", (reply) => {
      // The browser may have gone to another page meanwhile.
      if (response.destroyed) reply.destroy();
      else pipeline(reply, response.writeHead(reply.statusCode!, reply.headers), () => {});
    });
    incoming.pipe(forwarded.on("error", () => response.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `https://localhost:${(server.address() as AddressInfo).port}`,
    close: async () => server.close().closeAllConnections(),
  };
}
