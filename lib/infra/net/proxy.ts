import { request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { isIP, type Socket } from "node:net";
import { unescape } from "node:querystring";
import { settings } from "@/lib/infra/runtime/settings";
import { inRanges, parseCidr } from "@/lib/shared/ip-ranges";
import { SECOND } from "@/lib/shared/text/dates";
import { permittedAddresses } from "./guard";

const TIMEOUT = 10 * SECOND;

/** Its message is a sentence for people, and holds no password. */
export class ProxyError extends Error {
  override readonly name = "ProxyError";
}

function coversAddress(range: string, ip: string): boolean {
  try {
    return inRanges(ip, [parseCidr(range)]);
  } catch {
    // The entry is a name.
    return false;
  }
}

/** Whether `NO_PROXY` covers a host. An entry is `*`, a name with its subdomains, an address or a range. */
export function bypassesProxy(host: string, noProxy: string): boolean {
  const entries = noProxy
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  return entries.some((entry) => {
    if (entry === "*") return true;
    if (isIP(host)) return coversAddress(entry, host);
    return `.${host}`.endsWith(`.${entry.replace(/^\*?\./, "")}`);
  });
}

/** The proxy for HTTPS requests to `host`, if there is one. */
export function proxyFor(host: string): URL | undefined {
  const { httpsProxy, noProxy } = settings();
  return httpsProxy && !bypassesProxy(host, noProxy) ? new URL(httpsProxy) : undefined;
}

/** Opens a tunnel to an address that the guard permitted. Given the name, the proxy could resolve it to another. */
export async function openTunnel(proxy: URL, host: string, port: string): Promise<Socket> {
  const [address] = await permittedAddresses(host);
  const target = `${isIP(address) === 6 ? `[${address}]` : address}:${port}`;
  const login = Buffer.from(`${unescape(proxy.username)}:${unescape(proxy.password)}`).toString("base64");
  const request = (proxy.protocol === "https:" ? secureRequest : plainRequest)(proxy.origin, {
    method: "CONNECT",
    path: target,
    headers: { host: target, ...(proxy.username && { "proxy-authorization": `Basic ${login}` }) },
    // Otherwise Node would check an HTTPS proxy's certificate against the host header.
    servername: isIP(proxy.hostname) ? "" : proxy.hostname,
    agent: false,
    timeout: TIMEOUT,
  });
  return new Promise((resolve, reject) => {
    const fail = (what: string): void => reject(new ProxyError(`The proxy in HTTPS_PROXY ${what}.`));
    request.on("connect", ({ statusCode }, socket) => {
      if (statusCode === 200) return resolve(socket.setTimeout(0));
      socket.destroy();
      fail(`answered ${statusCode} when asked to connect to ${host} at ${target}`);
    });
    request.on("timeout", () => {
      fail("did not answer in time");
      request.destroy();
    });
    request.on("error", ({ code }: NodeJS.ErrnoException) => fail(`could not be reached (${code})`));
    request.end();
  });
}
