import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import { settings } from "@/lib/infra/runtime/settings";
import { classify, inRanges, type Cidr } from "@/lib/shared/ip-ranges";

export class BlockedAddressError extends Error {
  override readonly name = "BlockedAddressError";
}

/** Why `ip` may not be reached, or undefined where it may. */
export function refusalOf(ip: string, allowed: readonly Cidr[]): string | undefined {
  const kind = classify(ip);
  if (kind === "public" || inRanges(ip, allowed)) return undefined;
  const range = `${ip}/${isIP(ip) === 4 ? 32 : 128}`;
  return `${ip} is a ${kind} address. To allow it, add ${range} to ALLOWED_PRIVATE_CIDRS and restart Herald.`;
}

/**
 * The addresses of a host that a user entered, less those it may not reach. Connect to one of these and never to the
 * name again, or a second DNS answer could point elsewhere.
 */
export async function permittedAddresses(
  hostname: string,
  allowedPrivateCidrs: readonly Cidr[] = settings().allowedPrivateCidrs,
): Promise<[string, ...string[]]> {
  const { loopbackOnly } = settings();
  const host = hostname.replace(/^\[|\]$/g, "");
  if (loopbackOnly && host !== "localhost" && !(isIP(host) && classify(host) === "loopback")) {
    const refusal = isIP(host) ? refusalOf(host, allowedPrivateCidrs) : undefined;
    throw new BlockedAddressError(
      refusal ?? `This Herald runs with LOOPBACK_ONLY, as the demo does, so it will not contact ${host}.`,
    );
  }
  const found = isIP(host)
    ? [host]
    : (await lookup(host, { all: true, verbatim: false })).map(({ address }) => address);
  const [first, ...others] = found.filter((ip) => !refusalOf(ip, allowedPrivateCidrs));
  if (!first) throw new BlockedAddressError(refusalOf(found[0] ?? host, allowedPrivateCidrs));
  return [first, ...others];
}

/** For forms: why `hostname` would be refused. A name that does not resolve yet is no reason to refuse saving it. */
export async function refusalOfHost(hostname: string): Promise<string | undefined> {
  try {
    await permittedAddresses(hostname);
    return undefined;
  } catch (error) {
    return error instanceof BlockedAddressError ? error.message : undefined;
  }
}
