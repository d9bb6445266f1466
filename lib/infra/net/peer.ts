import ipaddr from "ipaddr.js";
import { inRanges } from "@/lib/shared/ip-ranges";
import { settings } from "@/lib/infra/runtime/settings";

/** The listener puts the socket's address here, over anything sent, as Next's routes cannot see the socket. */
export const PEER_HEADER = "x-herald-peer";

/** Who sent a request. `X-Forwarded-For` is followed from the right, and only through `TRUSTED_PROXIES`. */
export function clientAddress(peer: string | null | undefined, forwardedFor?: string | string[] | null): string {
  const { trustedProxies } = settings();
  let address = peer ?? "";
  if (forwardedFor) {
    const hops = String(forwardedFor).split(",");
    while (inRanges(address, trustedProxies)) {
      const hop = hops
        .pop()
        ?.trim()
        .replace(/^\[(.*)\](:\d+)?$/, "$1")
        .replace(/^([\d.]+):\d+$/, "$1");
      if (!hop || !ipaddr.isValid(hop)) break;
      address = hop;
    }
  }
  return address.replace(/^::ffff:(?=\d+\.)/, "") || "unknown";
}

export function addressOf(headers: Headers): string {
  return clientAddress(headers.get(PEER_HEADER), headers.get("x-forwarded-for"));
}
